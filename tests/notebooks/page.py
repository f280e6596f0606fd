"""A notebook in the browser, with the things that a person does to its first panel."""

from contextlib import contextmanager

_NOTEBOOK = "window.jupyterapp?.shell.currentWidget"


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

    def switch_to(self, name):
        """Open another notebook in this one's place, which is quicker than a new page."""
        self.page.evaluate(
            f"""async path => {{
                const old = {_NOTEBOOK};
                await old.sessionContext.shutdown();
                old.dispose();
                await window.jupyterapp.commands.execute("docmanager:open", {{path}});
            }}""",
            name,
        )
        self.page.wait_for_function(f"path => {_NOTEBOOK}?.context?.path === path", arg=name)
        self.run_all()
        return self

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
