"""What a panel costs in a real browser: bytes, a slider's answer, frames and first pictures."""

import statistics
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from playwright.sync_api import TimeoutError as Late

import sncg
from tests.benchmarks.versions import ROOT, compared, in_turns
from tests.notebooks.lab import NOTEBOOKS, chromium, opened, server, write_notebook
from tests.notebooks.traffic import Traffic

# From a key to the browser's next paint: after the "picture", which is the network with its
# verdict if the panel has one, and after the "charts" beside it.
# A frame that was on its way before the key counts for nothing.
_STOPWATCH = """() => {
    const screen = document.querySelector(".sncg-screen");
    let [pressed, took, asked] = [0, {}, false];
    const stop = (...parts) => {
        const [since, into] = [pressed, took];
        requestAnimationFrame(() => setTimeout(() => {
            for (const part of parts) into[part] ??= performance.now() - since;
        }));
    };
    const computing = () => screen.dataset.state === "computing";
    document.addEventListener("keydown", event => {
        [pressed, took, asked] = [event.timeStamp, window.took = {}, computing()];
    }, true);
    new MutationObserver(changes => {
        asked ||= computing() || changes.some(change => change.oldValue === "computing");
    }).observe(screen, {attributeFilter: ["data-state"], attributeOldValue: true});
    const when = (event, ...parts) => screen.addEventListener(event, ({detail}) => {
        if (detail.figure && asked && !computing()) stop(...parts);
    });
    when("sncg-network", "picture");
    when("sncg-drawn", "picture", "charts");
    if (!screen.sncg) {  // Commit 424c382 draws both at once.
        const plot = screen.querySelector(".js-plotly-plot");
        plot.on("plotly_afterplot", () => stop("picture", "charts"));
    }
}"""
_COUNT_FRAMES = """seconds => new Promise(done => {
    const [screen, seen] = [document.querySelector(".sncg-screen"), new Set()];
    const end = performance.now() + 1000 * seconds;
    (function look() {
        seen.add(screen.textContent.match(/Move [\\d,]+:/)?.[0]);
        if (performance.now() < end) requestAnimationFrame(look);
        else done((seen.size - 1) / seconds);
    })();
})"""
_THERE_AND_BACK = [
    (name, key) for name in ("α", "σ scale") for key in ["ArrowLeft"] * 8 + ["ArrowRight"] * 8
]


@contextmanager
def _labs(versions, source):
    """A browser, and a JupyterLab for each version with a notebook of that one cell."""
    with ExitStack() as stack:
        labs = {}
        for name, folder in versions.items():
            home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            write_notebook(home / "notebooks" / "cell.ipynb", f"import sncg\n{source}")
            labs[name] = stack.enter_context(server(home, PYTHONPATH=str(folder)))
        yield stack.enter_context(chromium()), labs


@contextmanager
def _panels(versions, source):
    with _labs(versions, source) as (browser, labs), ExitStack() as stack:
        notebooks = {
            name: stack.enter_context(opened(browser, lab, "cell.ipynb"))
            for name, lab in labs.items()
        }
        for name, notebook in notebooks.items():
            assert str(versions[name]) in notebook.evaluate("sncg.__file__")
            notebook.page.evaluate(_STOPWATCH)
        yield notebooks


def _answer(notebook, handle, key):
    handle.press(key)
    took = notebook.page.wait_for_function("window.took.charts && window.took", polling=250)
    return {part: milliseconds / 1000 for part, milliseconds in took.json_value().items()}


def _steps(notebook, every=1):
    """The median seconds of 32 steps of the explorer's sliders, or of every so many."""
    answers = []
    for name, key in _THERE_AND_BACK[::every]:
        answers.append(_answer(notebook, notebook.control(name).locator(".noUi-handle"), key))
        notebook.wait()
        notebook.page.wait_for_timeout(400)
    return {part: statistics.median(each[part] for each in answers) for part in answers[0]}


def slider(versions):
    with _panels(versions, "sncg.widgets.explore(n=100)") as notebooks:
        found = in_turns(notebooks, _steps, 4)
    for part in ("picture", "charts"):
        seconds = {name: [each[part] for each in rounds] for name, rounds in found.items()}
        yield compared(f"From a key on a slider to the {part}, n = 100", seconds, "s")


def play(versions):
    def frames(notebook):
        notebook.button("Reset").click()
        notebook.page.wait_for_timeout(1500)
        notebook.button("Play").click()
        found = notebook.page.evaluate(_COUNT_FRAMES, 8)
        notebook.button("Pause").click()
        notebook.page.wait_for_timeout(2500)
        return found

    with _panels(versions, "sncg.widgets.explore(n=1000)") as notebooks:
        for notebook in notebooks.values():
            for _ in range(2):  # From 5 moves a second to 100.
                notebook.control("moves/s").locator(".noUi-handle").press("ArrowRight")
        yield compared("Play at n = 1,000", in_turns(notebooks, frames, 4), "frames a second")


def weight(versions):
    with _labs(versions, "") as (browser, labs):
        first, again = {}, {}
        for name, lab in labs.items():
            with opened(browser, lab, NOTEBOOKS[0].name, prepare=Traffic) as notebook:
                first[name], again[name] = ([notebook.traffic.of_run_all() / 1e6] for _ in range(2))
    yield compared("Running the first notebook", first, "MB")
    yield compared("Running it again", again, "MB")


def _extremes(notebook):
    """Each slider to its top in turn, then to its bottom, then to its top from the last."""
    handles = notebook.panels.first.locator(".noUi-handle:visible").all()
    walk = [(each, "End") for each in handles] + [(each, "Home") for each in handles]
    for handle, key in [*walk, *((each, "End") for each in reversed(handles))]:
        name = handle.evaluate("h => h.closest('.widget-slider').querySelector('label').innerText")
        bound = "aria-valuemax" if key == "End" else "aria-valuemin"
        there = float(handle.get_attribute("aria-valuenow")) == float(handle.get_attribute(bound))
        # The key End misses an end that has moved since the slider was made.
        if name != "number" and (name, key) != ("move", "End") and not there:
            yield _answer(notebook, handle, key)["picture"], f"{name} to {key}"
            with suppress(Late):  # A long run need not end before the next key.
                notebook.page.locator(".sncg-screen[data-ready=true]").first.wait_for(timeout=2500)
            notebook.page.wait_for_timeout(400)


def first_pictures(lessons=sncg.lessons.__all__):
    """A shared machine's speed drifts, so the slider is timed again before each lesson."""
    with _panels({"slider": ROOT, "lesson": ROOT}, "sncg.widgets.explore(n=100)") as notebooks:
        notebook = notebooks["lesson"]
        for lesson in lessons:
            notebook.set_cell(f"import sncg\nsncg.lessons.{lesson}()")
            notebook.run_all()
            unit = _steps(notebooks["slider"], every=4)["charts"]
            notebook.page.evaluate(_STOPWATCH)
            seconds, where = max(_extremes(notebook))
            times = f"{seconds / unit:.1f} times the slider's {unit:.3f} s"
            yield f"{lesson}: at most {seconds:.2f} s ({where}), {times}"
