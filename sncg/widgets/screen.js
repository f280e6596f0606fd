// Draws the model's frame with Plotly. Frames that arrive during a drawing replace each other.

function loadPlotly(source) {
  globalThis.sncgPlotly ??= (async () => {
    const others = globalThis.Plotly;
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    await import(url);
    URL.revokeObjectURL(url);
    const ours = globalThis.Plotly;
    globalThis.Plotly = others ?? ours;
    return ours;
  })();
  return globalThis.sncgPlotly;
}

function download({ name }, [content]) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function render({ model, el }) {
  const Plotly = await loadPlotly(model.get("library"));
  const [plot, text] = ["sncg-plot", "sncg-text"].map((className) =>
    el.appendChild(Object.assign(document.createElement("div"), { className })),
  );
  el.classList.add("sncg-screen");
  text.setAttribute("role", "status");
  const config = { displaylogo: false, typesetMath: false, modeBarButtonsToRemove: ["lasso2d", "select2d"] };
  let drawn = null;
  let drawing = false;

  function report({ points: [point] }) {
    if (point.data.meta) {
      model.send({ clicked: point.data.meta, index: point.pointNumber, x: point.x, y: point.y });
    }
  }

  async function paint({ figure, html }) {
    text.innerHTML = html;
    if (!figure) return Plotly.purge(plot);
    await Plotly.react(plot, figure.data, figure.layout, config);
    plot.removeAllListeners("plotly_click");
    plot.on("plotly_click", report);
  }

  function markBusy() {
    el.classList.toggle("sncg-busy", model.get("busy"));
    el.dataset.ready = !model.get("busy") && drawn === model.get("frame");
  }

  async function draw() {
    markBusy();
    if (drawing) return;
    drawing = true;
    while (drawn !== model.get("frame")) {
      const frame = model.get("frame");
      try {
        await paint(JSON.parse(frame));
      } catch (error) {
        Plotly.purge(plot);
        text.textContent = `The figure could not be drawn: ${error}`;
      }
      drawn = frame;
      await new Promise((done) => setTimeout(done));
    }
    drawing = false;
    markBusy();
    model.send({ drawn: true });
  }

  const sizes = new ResizeObserver(() => {
    if (plot.layout && plot.clientWidth) Plotly.Plots.resize(plot);
  });
  sizes.observe(el);
  model.on("change:frame", draw);
  model.on("change:busy", markBusy);
  model.on("msg:custom", download);
  draw();
  return () => {
    sizes.disconnect();
    Plotly.purge(plot);
  };
}

export default { render };
