"""What a person waits for: a slider's answer, an interrupt, and a whole notebook."""

import _thread
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import nbformat
import psutil
from nbclient import NotebookClient

import sncg
from tests.benchmarks.cases import seconds_of
from tests.notebooks.lab import NOTEBOOKS, chromium, opened, server
from tests.notebooks.test_notebooks import PANELS_FINISH

_STOPWATCH = """() => {
    const plot = document.querySelector(".sncg-panel .js-plotly-plot");
    document.addEventListener("keydown", () => { window.pressed = performance.now() }, true);
    plot.on("plotly_afterplot", () => requestAnimationFrame(() => {
        window.took ??= performance.now() - window.pressed;
    }));
}"""


def _first_frames(notebook, presses):
    found = []
    for slider, key in presses:
        notebook.page.evaluate("window.took = null")
        notebook.control(slider).locator(".noUi-handle").press(key)
        found.append(notebook.page.wait_for_function("window.took").json_value() / 1000)
        notebook.page.wait_for_timeout(300)
    return f"median {statistics.median(found):.2f} s, slowest {max(found):.2f} s of {len(found)}"


def sliders():
    with (
        tempfile.TemporaryDirectory() as home,
        server(Path(home)) as lab,
        chromium() as browser,
        opened(browser, lab, NOTEBOOKS[0].name) as notebook,
    ):
        notebook.page.evaluate(_STOPWATCH)
        there_and_back = ["ArrowLeft"] * 8 + ["ArrowRight"] * 8
        presses = [(slider, key) for slider in ("α", "σ scale") for key in there_and_back]
        yield f"From a key on a slider to the plot, n = 100: {_first_frames(notebook, presses)}"
        notebook.press("α", "End")
        notebook.press("n", "End")
        notebook.page.get_by_text("Settled after").first.wait_for()
        presses = [("move", "ArrowLeft")] * 5
        yield f"A step on the timeline, n = 3,000: {_first_frames(notebook, presses)}"
        presses = [("α", key) for key in there_and_back[4:12]]
        yield f"A step of α to the first frame, n = 3,000: {_first_frames(notebook, presses)}"


def interrupt():
    for n in (1000, 10_000):
        graph, sent = sncg.graphs.start("tree", n, seed=1), []
        timer = threading.Timer(4, lambda s=sent: (s.append(time.time()), _thread.interrupt_main()))
        timer.start()
        run = sncg.simulate(graph, sncg.power_law(1, scale=18), seed=1, progress=False)
        yield f"n = {n:,}: {run.outcome}, {time.time() - sent[0]:.2f} s after the signal"


def notebooks():
    """As on Binder: one core, and generic machine code."""
    process, peak = psutil.Process(), "print(open('/proc/self/status').read().split('VmHWM:')[1])"
    cores, variables = process.cpu_affinity(), os.environ | {"NUMBA_CPU_NAME": "generic"}
    subprocess.run([sys.executable, "-m", "sncg", "compile"], env=variables, check=True)
    process.cpu_affinity(cores[:1])
    for path in NOTEBOOKS:
        notebook = nbformat.read(path, 4)
        notebook.cells += map(nbformat.v4.new_code_cell, [PANELS_FINISH, peak])
        client = NotebookClient(notebook, store_widget_state=False)
        seconds, _ = seconds_of(lambda client=client: client.execute(env=variables))
        kilobytes = int(notebook.cells[-1].outputs[0].text.split()[0])
        yield f"{path.stem}: {seconds:.1f} s, {kilobytes / 1000:.0f} MB"
    process.cpu_affinity(cores)
