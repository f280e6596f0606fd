"""The panels without a browser: every slider's ends, and the explorer's logic."""

import json
import threading

import ipywidgets as ui
import networkx as nx
import pytest

import sncg
from sncg import widgets
from sncg._scenes.frame import Frame
from sncg.widgets._controls import slider
from sncg.widgets._panel import _OPEN, Panel
from tests.reference import edge_set

THEORY = [name for name in widgets.__all__ if getattr(widgets, name).__module__.endswith("theory")]


@pytest.fixture(autouse=True)
def _close_panels():
    yield
    for panel in list(_OPEN):
        panel.close()
        panel.wait()


def shown(panel):
    assert panel.wait(200)
    return json.loads(panel._screen.frame)


def put(panel, **values):
    for name, value in values.items():
        panel.controls[name].value = value
    return shown(panel)


def ends(control):
    if isinstance(control, ui.IntSlider):
        return control.max, control.min
    options = getattr(control, "options", ())
    values = [option[1] if isinstance(option, tuple) else option for option in options]
    return values[-1:] + values[:1] if isinstance(control, ui.SelectionSlider) else values


@pytest.mark.parametrize("name", sorted(set(widgets.__all__) - {"own_network"}))
def test_each_end_of_each_slider_gives_a_fresh_picture(name):
    panel = widgets.explore(max_moves=1500) if name == "explore" else getattr(widgets, name)()
    if "budget" in panel.controls:
        panel.controls["budget"].value = 1000
    for key, control in panel.controls.items():
        first, frames = control.value, [shown(panel)]
        for value in ends(control):
            frames.append(put(panel, **{key: value}))
            assert panel.error is None, (key, value, panel.error)
            assert frames[-1]["figure"]["data"]
        assert len(frames) == 1 or any(frame != frames[0] for frame in frames), key
        control.value = first


@pytest.mark.parametrize("name", THEORY)
def test_a_theory_panel_says_when_it_is_outside_the_assumptions(name):
    panel = getattr(widgets, name)()
    assert "Outside" not in shown(panel)["html"]
    for end in (0, 1):
        corner = {key: ends(control)[end] for key, control in panel.controls.items()}
        corner |= {key: min(corner[key], 8) for key in {"n", "legs"} & set(corner)}
        assert "Outside the paper's assumptions" in put(panel, **corner | {"alpha": 0.5})["html"]
        assert panel.error is None


def test_an_error_replaces_the_picture_and_the_panel_recovers():
    def scene(x):
        if x == 2:
            raise ValueError("<b>two</b> is too many")
        return Frame({"data": []}, "fine")

    panel = Panel(scene, {"x": slider("x", 1, [2])})
    frame = put(panel, x=2)
    assert frame["figure"] is None
    assert "&lt;b&gt;two&lt;/b&gt; is too many" in frame["html"]
    assert put(panel, x=1)["html"] == "fine"


def test_a_newer_value_cancels_endless_work_and_closing_leaves_no_thread():
    def scene(x):
        while x == 1:
            yield None
        yield Frame(None, "done")

    before = set(threading.enumerate())
    panel = Panel(scene, {"x": slider("x", 1, [2])})
    assert put(panel, x=2)["html"] == "done"
    panel.controls["x"].value = 1
    panel.close()
    assert panel.wait(30)
    assert set(threading.enumerate()) <= before


def test_the_code_makes_the_network_on_screen_also_after_carrying_on():
    panel = widgets.explore(n=50, radius=3)
    panel.wait()
    panel._timeline.value = 20
    at_20 = panel.graph
    panel._mode.index = 1
    put(panel, alpha=1.5)
    assert edge_set(panel.run.graph_after(0).edges) == edge_set(at_20.edges)
    panel._timeline.value = 7
    panel.wait()
    scope = {}
    exec(panel._session.code(7), scope)
    assert edge_set(scope["graph"].edges) == edge_set(panel.graph.edges) != edge_set(at_20.edges)


def test_the_sentence_gives_the_moves_own_gains_and_labels_stay_text():
    graph, sigma = nx.path_graph(["<i>", "b", "c"]), sncg.power_law(2, scale=1)
    panel = widgets.explore(graph, scale=1, alpha=2, activation="round-robin")
    assert sncg.assess_move(graph, sigma, "<i>", "c").gain == (1, 0.5, 1.5)
    assert "<b>&lt;i&gt;</b> gains +1.5 (distance +1, edges +0.5)" in shown(panel)["html"]


def test_bad_arguments_to_explore_raise_at_once():
    with pytest.raises(ValueError, match="connected"):
        widgets.explore(nx.empty_graph(2))
    with pytest.raises(TypeError, match="got sigma"):
        widgets.explore(sigma=abs)


def test_your_own_network_from_a_path(tmp_path):
    panel, file = widgets.own_network(), tmp_path / "<a>.csv"
    assert "No such file" in put(panel, path=str(file))["html"]
    file.write_text("from,to\n<b>x</b>,b\nb,c\nc,b\nc,d\ny,z\n")
    frame = put(panel, alpha=2)
    assert frame["figure"] is None
    assert "Read &lt;a&gt;.csv as edgelist: 6 nodes, 4 edges, 2 components. Note:" in frame["html"]
    text = put(panel, largest=True)["html"]
    assert "0 of 4 agents" in text
    assert "<b>x</b>" not in text
    for name in sncg.datasets.BUILT_IN:
        graph, sigma = sncg.datasets.built_in(name), sncg.power_law(2, scale=32)
        content = sum(not sncg.improving_moves(graph, sigma, agent=agent) for agent in graph)
        assert f"{content} of {len(graph)} agents" in put(panel, source=name, scale=32)["html"]
