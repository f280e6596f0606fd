"""The sketchpad in a real browser: by mouse, by touch and by keyboard."""

import numpy as np
import pytest

from sncg.lessons._01_the_game import playground
from tests.reference import edge_set

START = edge_set(playground().edges)


@pytest.fixture
def pad(open_notebook):
    return open_notebook("import sncg\npanel = sncg.lessons.the_game()\npanel")


def test_by_mouse(pad):
    places = np.array(pad.places())
    pad.drag(places[2], places[4])
    assert pad.edges() == START | {frozenset({2, 4})}
    assert "both would agree. 5 other edges got cheaper" in pad.text

    pad.drag(places[7], places[7] + [-20, 60])
    assert np.allclose(pad.places(), [*places[:7], places[7] + [-20, 60]], atol=1.5)

    pad.click((places[0] + places[1]) / 2)
    assert pad.edges() == START - {frozenset({0, 1})} | {frozenset({2, 4})}

    with pad.redrawing():
        pad.page.mouse.dblclick(*pad.on_page(places[0] + [70, 25]))
    assert "in 2 pieces" in pad.text
    assert np.allclose(pad.places()[8], places[0] + [70, 25], atol=1.5)
    pad.click(pad.places()[8])
    for label in ("Remove agent", "Run from here"):
        with pad.redrawing():
            pad.button(label).click()
    assert pad.text.startswith("Stable")
    assert pad.evaluate("len(panel.graph), panel.graph.size()") == f"(8, {len(pad.edges())})"


def test_by_touch(pad):
    places, device = np.array(pad.places()), pad.page.context.new_cdp_session(pad.page)

    def touch(kind, *points):
        fingers = [dict(zip("xy", pad.on_page(point), strict=True)) for point in points]
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    with pad.redrawing():
        touch("touchStart", places[1])
        for share in (0.3, 0.6, 1):
            touch("touchMove", places[1] + share * (places[6] - places[1]))
        touch("touchEnd")
    assert pad.edges() == START | {frozenset({1, 6})}
    with pad.redrawing():
        pad.page.touchscreen.tap(*pad.on_page((places[4] + places[7]) / 2))
    assert "Drag 7 onto an agent of another piece" in pad.text


def test_by_keyboard(pad):
    def keys(*names):
        with pad.redrawing():
            for name in names:
                pad.page.keyboard.press(name)

    places = pad.places()
    pad.button("Keys").focus()
    pad.page.keyboard.press("Tab")
    keys("Space")
    assert "0 pays" in pad.text
    keys("ArrowRight", "ArrowRight", "Enter")
    (new,) = pad.edges() - START
    assert new in ({0, 3}, {0, 6})
    keys("Shift+ArrowUp")
    assert pad.places()[max(new)][1] == pytest.approx(places[max(new)][1] - 20, abs=1)
    for key, agents in [("Delete", 7), ("n", 8), ("z", 7), ("z", 8), ("z", 8), ("z", 8)]:
        keys(key)
        assert len(pad.places()) == agents
    assert pad.edges() == START
    assert pad.page.locator(".jp-Notebook:visible .jp-Cell").count() == 1


def test_in_a_game_with_buyers(open_notebook):
    pad = open_notebook(
        "import sncg\npanel = sncg.widgets.sketch(game=sncg.games.unilateral(2))\npanel"
    )
    places = np.array(pad.places())
    pad.drag(places[3], places[1])
    assert pad.evaluate("panel.graph.has_edge(3, 1), panel.graph.has_edge(1, 3)") == "(True, False)"
    assert "Not stable" in pad.text
    pad.click((places[3] + places[1]) / 2)
    assert pad.text.startswith("Stable")
