"""A real JupyterLab on loopback, and a notebook open in Chromium."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))
CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
_QUIET = ["background-networking", "component-update", "sync", "quic"]
_NOTEBOOK = "window.jupyterapp?.shell.currentWidget"
_SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},
    "docmanager-extension/plugin": {"autosave": False},
    "apputils-extension/notification": {"fetchNews": "false"},
    "apputils-extension/themes": {"adaptive-theme": True},
}


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def server(home, command=(sys.executable, "-m", "sncg", "lab")):
    """Start `sncg lab` on a copy of the notebooks, and yield its address and token."""
    for name, values in _SETTINGS.items():
        file = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR"]
    variables = {name: str(home / name) for name in folders}
    port, token = _free_port(), secrets.token_hex(16)
    variables |= {"JUPYTERLAB_SETTINGS_DIR": str(home / "settings"), "JUPYTER_TOKEN": token}
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    with open(home / "server.log", "w") as log:
        process = psutil.Popen(
            [*command, str(home / "notebooks"), *options, "--LabApp.expose_app_in_browser=True"],
            cwd=home,
            env=os.environ | variables,
            stdout=log,
            stderr=subprocess.STDOUT,
        )
    try:
        for _ in range(900):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0 or process.poll() is not None:
                    break
            time.sleep(0.2)
        assert process.poll() is None, (home / "server.log").read_text()
        yield f"http://127.0.0.1:{port}", token
    finally:
        with suppress(psutil.Error):
            for each in [*process.children(recursive=True), process]:
                with suppress(psutil.Error):
                    each.kill()
        process.wait()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        flags = [f"--disable-{name}" for name in _QUIET]
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=flags)


class Notebook:
    """A page with one notebook, whose cells have all run."""

    def __init__(self, page):
        self.page, self.panels = page, page.locator(".sncg-panel")

    def command(self, name):
        self.page.evaluate("name => window.jupyterapp.commands.execute(name).then(() => 0)", name)

    def run_all(self):
        idle = f"{_NOTEBOOK}?.sessionContext?.kernelDisplayStatus === 'idle'"
        self.page.wait_for_function(idle)
        self.command("notebook:run-all-cells")
        self.panels.first.wait_for()
        self.wait()

    def content(self):
        return self.page.evaluate(f"JSON.stringify({_NOTEBOOK}.model.toJSON())")

    def evaluate(self, expression):
        """An expression's value in the kernel, by way of its repr."""
        script = f"""async code => (await {_NOTEBOOK}.sessionContext.session.kernel.requestExecute(
            {{code: "", user_expressions: {{value: code}}, store_history: false}}).done
        ).content.user_expressions.value"""
        reply = self.page.evaluate(script, expression)
        assert reply["status"] == "ok", reply
        return reply["data"]["text/plain"]

    def wait(self):
        self.page.wait_for_function(
            """() => [...document.querySelectorAll(".sncg-panel")].every(
                panel => panel.querySelector(".sncg-screen[data-ready=true]"))"""
        )

    @contextmanager
    def redrawing(self):
        """Wait, after the block, until the first panel has drawn its answer."""
        self.page.evaluate(
            """() => {
                window.drawn = false;
                const screen = document.querySelector(".sncg-screen");
                new MutationObserver(() => { window.drawn = true }).observe(
                    screen.querySelector(".sncg-text"), {childList: true});
            }"""
        )
        yield
        self.page.wait_for_function("window.drawn")
        self.wait()

    def control(self, label):
        labelled = self.page.locator(".widget-label").get_by_text(label, exact=True)
        return self.panels.first.locator(".widget-inline-hbox").filter(has=labelled)

    def press(self, slider, key="ArrowRight"):
        with self.redrawing():
            self.control(slider).locator(".noUi-handle").press(key)

    def button(self, label):
        return self.panels.first.locator("button.jupyter-button", has_text=label)

    @property
    def text(self):
        return self.panels.first.locator(".sncg-text").inner_text()

    def _plot(self, script, argument=None):
        return self.panels.first.locator(".js-plotly-plot").evaluate(script, argument)

    def places(self):
        """The points of the first network's agents, as Plotly holds them."""
        return self._plot(
            """plot => {
                const {x, y} = plot._fullData.find(trace => trace.meta === "agents");
                return Array.from(x, (_, i) => [x[i], y[i]]);
            }"""
        )

    def edges(self):
        """The first network's edges as they are drawn, by their ends' numbers."""
        agents = {tuple(place): number for number, place in enumerate(self.places())}
        lines = self._plot(
            """plot => plot._fullData
                .filter(t => t.xaxis === "x" && /triangle|detour|bridge/.test(t.name))
                .flatMap(({x, y}) => Array.from(x, (_, i) => [x[i], y[i]]))
                .filter(([x]) => !Number.isNaN(x))"""
        )
        ends = [agents[tuple(point)] for point in lines]
        return {frozenset(pair) for pair in zip(ends[::2], ends[1::2], strict=True)}

    def click_at(self, x, y, axes=""):
        self._plot("plot => plot.scrollIntoView({block: 'center'})")
        self.page.wait_for_timeout(300)
        left, top = self._plot(
            """(plot, [x, y, axes]) => {
                const box = plot.getBoundingClientRect();
                const [across, up] = ["xaxis", "yaxis"].map(name => plot._fullLayout[name + axes]);
                return [box.x + across._offset + across.l2p(x), box.y + up._offset + up.l2p(y)];
            }""",
            [x, y, axes],
        )
        with self.redrawing():
            self.page.mouse.move(left, top, steps=3)
            self.page.wait_for_timeout(400)  # Plotly hovers first, and joins quick clicks.
            self.page.mouse.click(left, top)


@contextmanager
def opened(browser, lab, name, theme="light", height=800):
    address, token = lab
    context = browser.new_context(viewport={"width": 1280, "height": height}, color_scheme=theme)
    context.set_default_timeout(120_000)
    foreign = []
    context.on(
        "request",
        lambda r: r.url.startswith((address, "blob:", "data:", "file:")) or foreign.append(r.url),
    )
    page = context.new_page()
    try:
        page.goto(f"{address}/lab/workspaces/{secrets.token_hex(4)}/tree/{name}?token={token}")
        notebook = Notebook(page)
        notebook.run_all()
        context.set_default_timeout(60_000)
        yield notebook
        assert not foreign
    finally:
        headers = {"Authorization": f"token {token}"}
        for session in context.request.get(f"{address}/api/sessions", headers=headers).json():
            context.request.delete(f"{address}/api/sessions/{session['id']}", headers=headers)
        context.close()
