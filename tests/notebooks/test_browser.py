"""The panels in a real JupyterLab, driven as a person would."""

import os
import re

import pytest
from playwright.sync_api import expect

import sncg
from tests.notebooks.lab import CHROMIUM, NOTEBOOKS, chromium, opened, server
from tests.reference import edge_set

pytestmark = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("CI"), reason="no Chromium or Chrome was found on PATH"
)
expect.set_options(timeout=60_000)
THREADS = "sum(t.name == 'sncg panel' for t in __import__('threading').enumerate())"


@pytest.fixture(scope="module")
def open_notebook(tmp_path_factory):
    assert CHROMIUM, "CI must run the browser tests, and no Chromium was found on PATH."
    with (
        server(tmp_path_factory.mktemp("lab")) as lab,
        chromium() as browser,
        opened(browser, lab, NOTEBOOKS[5].name) as notebook,
    ):
        yield lambda number: notebook.switch_to(NOTEBOOKS[number].name)


def played(start="tree", n=100, scale=18, alpha=3, seed=1):
    graph = sncg.graphs.start(start, n, seed)
    return sncg.simulate(graph, sncg.power_law(alpha, scale=scale), seed=seed)


def test_each_control_of_the_explorer_brings_the_right_network(open_notebook):
    notebook = open_notebook(0)
    values = {}
    assert notebook.edges() == edge_set(played().graph.edges)
    for label, name, value in [("σ scale", "scale", 20), ("α", "alpha", 3.25), ("n", "n", 150)]:
        notebook.press(label)
        values[name] = value
        assert notebook.edges() == edge_set(played(**values).graph.edges)
    with notebook.redrawing():
        notebook.control("start").locator("select").select_option("cycle")
    with notebook.redrawing():
        notebook.control("seed").locator("input").fill("5")
        notebook.page.keyboard.press("Enter")
    run = played("cycle", seed=5, **values)
    assert notebook.edges() == edge_set(run.graph.edges)
    assert f"Settled after {len(run.moves)} moves" in notebook.text

    notebook.command("docmanager:save")
    notebook.page.reload()
    expect(notebook.panels.first).to_contain_text(f"Settled after {len(run.moves)} moves")
    notebook.wait()
    assert notebook.edges() == edge_set(run.graph.edges)
    notebook.press("α", "ArrowLeft")
    assert notebook.edges() == edge_set(played("cycle", 150, 20, 3, 5).graph.edges)


def test_play_step_click_code_and_animation(open_notebook, tmp_path):
    notebook = open_notebook(0)
    run, places = played(), notebook.places()
    for label, step in [("Reset", 0), ("Step", 1), ("Step", 2), ("Back", 1)]:
        with notebook.redrawing():
            notebook.button(label).click()
        assert notebook.edges() == edge_set(run.graph_after(step).edges)
        assert notebook.places() == places
    move = run.moves[0]
    assert f"Move 1: {move.agent} and {move.other} link: {move.agent} gains +" in notebook.text

    notebook.click_at(*places[99])
    assert "Agent 99 has cost" in notebook.text
    assert "Its best move: 99 and" in notebook.text

    notebook.button("Play").click()
    notebook.page.wait_for_function(
        r"+document.querySelector('.sncg-text').innerText.match(/Move (\d+)/)[1] > 4"
    )
    notebook.button("Pause").click()
    expect(notebook.button("Play")).to_be_visible()
    notebook.wait()
    notebook.button("Code").click()
    scope = {}
    expect(notebook.panels.first.locator(".sncg-code")).to_be_visible()
    notebook.wait()
    exec(notebook.panels.first.locator(".sncg-code").inner_text(), scope)
    assert notebook.edges() == edge_set(scope["graph"].edges) != edge_set(run.graph.edges)

    with notebook.page.expect_download() as download:
        notebook.button("Save animation").click()
    download.value.save_as(tmp_path / "run.html")
    page = notebook.page.context.new_page()
    page.goto((tmp_path / "run.html").as_uri())
    page.get_by_text("Play", exact=True).click(force=True)
    expect(page.locator(".annotation")).to_contain_text(re.compile(r"Move [1-9]\d of"))
    page.close()


def test_a_long_run_shows_frames_gives_way_and_ends_with_its_cell(open_notebook):
    notebook = open_notebook(11)
    alpha = notebook.control("α").locator(".noUi-handle")
    alpha.press("Home")
    expect(notebook.panels.first).to_contain_text("moves so far. σ(x) = 18·x^1.")
    seen = notebook.text
    expect(notebook.panels.first.locator(".sncg-text")).not_to_have_text(seen, use_inner_text=True)
    alpha.press("End")
    run = played(n=1000, alpha=4)
    expect(notebook.panels.first).to_contain_text(f"Settled after {len(run.moves):,} moves")

    alpha.press("Home")
    expect(notebook.panels.first).to_contain_text("Running")
    notebook.run_all()
    expect(notebook.panels.first).to_contain_text("stable. σ(x) = 18·x^3.")
    notebook.wait()
    assert notebook.evaluate(THREADS) == "0"
    assert notebook.evaluate("len(sncg.widgets._panel._OPEN)") == "1"


def test_two_clicks_make_an_edge(open_notebook):
    notebook = open_notebook(1)
    before, places = notebook.edges(), notebook.places()
    for agent in (2, 4):
        notebook.click_at(*places[agent])
    assert notebook.edges() == before | {frozenset({2, 4})}
    assert "You added 2–4. Both gain" in notebook.text
    notebook.press("σ(2)")
    assert "2–3 from 10 to 5" in notebook.text
    for agent in (4, 7):
        notebook.click_at(*places[agent])
    assert "That edge is a bridge" in notebook.text


def test_a_click_on_the_map_shows_that_cells_network(open_notebook):
    notebook = open_notebook(18)
    notebook.click_at(7, 2, axes="2")
    expect(notebook.panels.first).to_contain_text("σ(x) = 64·x^2,")
    notebook.wait()
    row = sncg.results.ours("map").query("scale == 64 and alpha == 2").iloc[0]
    assert notebook.edges() == edge_set(played("tree", 300, 64, 2, row.seed).graph.edges)
    notebook.press("α")
    assert "σ(x) = 64·x^2.5," in notebook.text


def test_a_file_is_uploaded_and_its_result_downloaded(open_notebook, tmp_path):
    label = "<img src=x onerror=alert(1)>"
    (tmp_path / "ties.csv").write_text(f"from;to\n{label};=1+1\n=1+1;Zoë\nZoë;d\ny;z\n", "utf-16")
    notebook = open_notebook(19)
    with notebook.redrawing(), notebook.page.expect_file_chooser() as chooser:
        notebook.button("Upload").click()
        chooser.value.set_files(tmp_path / "ties.csv")
    expect(notebook.panels.first).to_contain_text("6 nodes, 4 edges, 2 components")
    with notebook.redrawing():
        notebook.panels.first.get_by_role("checkbox").check()
    notebook.press("α")
    assert label in notebook.text
    assert notebook.panels.first.locator("img").count() == 0
    with notebook.page.expect_download() as download:
        notebook.button("Download").click()
    result = sncg.read_network(download.value.path())
    assert list(result) == [label, "=1+1", "Zoë", "d"]
    assert sncg.is_stable(result, sncg.power_law(2, scale=2))


@pytest.mark.parametrize("number", [*range(2, 11), *range(12, 18)], ids=lambda k: NOTEBOOKS[k].stem)
def test_a_slider_redraws_the_panel(number, open_notebook):
    notebook = open_notebook(number)
    before = notebook.text
    notebook.press("σ(2)" if number <= 10 else "α")
    assert notebook.text != before
    assert notebook.panels.first.locator(".js-plotly-plot .trace").count() > 0
    assert notebook.page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
