// Shows the model's frame: a verdict, a figure, the evidence and some tools. Frames that arrive
// during a drawing replace each other.

const Plotly = globalThis.Plotly; // Our copy, whose script has just run.
globalThis.Plotly = otherPlotly ?? Plotly;

const PLOTLY_MS = 700; // While a run plays, Plotly redraws its share of the figure only so often.
const SPARE = ["lasso2d", "select2d", "toImage", "autoScale2d"];

function element(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function download(name, href) {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

// After the browser's next paint. A hidden tab paints nothing.
function painted() {
  return new Promise((done) => {
    requestAnimationFrame(() => setTimeout(done));
    setTimeout(done, 100);
  });
}

function themed(layout, el) {
  if (layout.meta !== "sncg") return layout;
  const font = { ...layout.font, color: getComputedStyle(el).color };
  return { ...layout, font, paper_bgcolor: "rgba(0,0,0,0)" };
}

export function mount(model, el, fresh) {
  const verdict = el.querySelector(".sncg-verdict");
  const stage = element(el, "div", { className: "sncg-stage" });
  const evidence = element(el, "div", { className: "sncg-evidence" });
  const tools = element(el, "div", { className: "sncg-tools" });
  const plot = element(stage, "div", { className: "sncg-plot" });
  const drawing = new Drawing(plot);
  const small = drawing.svg.cloneNode();
  stage.append(drawing.svg, small);
  const tooltip = element(stage, "div", { className: "sncg-tooltip", hidden: true });
  const announce = element(el, "div", { className: "sncg-unseen", ariaLive: "polite" });

  let content, frame, drawn, plotted, curves, stillTimer;
  let [working, postponed, plottedAt, charts] = [false, false, 0, []];
  let keepInView = fresh && viewKeeper(el, fresh === "asked");
  const send = (message) => model.send({ ...message, frame: frame.number });
  const report = (name) => el.dispatchEvent(new CustomEvent(name, { detail: frame }));
  const editable = () => Boolean(frame?.editable && drawing.networks.length);
  pointerGestures(stage, drawing, tooltip, send, editable);
  const ring = keyGestures(stage, drawing, announce, send, editable);

  async function saveSvg() {
    const size = { width: plot.clientWidth, height: plot.clientHeight };
    download("figure.svg", await Plotly.toImage(frame.figure, { format: "svg", ...size }));
  }

  function showTools() {
    const wanted = JSON.stringify([Boolean(frame.figure), frame.files, frame.networks]);
    if (tools.dataset.showing === wanted) return;
    tools.dataset.showing = wanted;
    tools.replaceChildren();
    if (frame.figure) element(tools, "button", { textContent: "Save SVG", onclick: saveSvg });
    frame.files.forEach((name, index) => {
      element(tools, "button", { textContent: `Save ${name}`, onclick: () => send({ event: "file", index }) });
    });
    if (!frame.networks.length) return;
    const menu = element(tools, "select", { ariaLabel: "Open in the sketchpad" });
    for (const text of ["Open in the sketchpad…", ...frame.networks]) element(menu, "option", { text });
    menu.onchange = () => {
      send({ event: "sketch", index: menu.selectedIndex - 1 });
      menu.selectedIndex = 0;
    };
  }

  function showCharts() {
    small.innerHTML = charts.map((chart) => chartMarkup(chart, plot._fullLayout._size)).join("");
  }

  // Hand Plotly its share of the figure.
  async function showRest(data, layout) {
    const config = { ...model.get("config"), typesetMath: false, doubleClick: "reset", modeBarButtonsToRemove: SPARE };
    if (frame.editable) config.displayModeBar = false;
    await Plotly.react(plot, data, structuredClone(layout), config);
    for (const event of ["plotly_click", "plotly_relayout"]) plot.removeAllListeners(event);
    plot.on("plotly_relayout", () => {
      drawing.follow();
      showCharts();
    });
    plot.on("plotly_click", ({ points: [{ curveNumber, pointNumber, x, y }] }) => {
      send({ event: "click", curve: curves?.[curveNumber] ?? curveNumber, point: pointNumber, x, y });
    });
  }

  async function showFigure() {
    let [networks, rest] = [[], frame.figure];
    charts = [];
    if (frame.plain) {
      ({ charts, figure: rest } = separateCharts(rest));
      ({ networks, rest } = separate(rest));
    }
    curves = rest.curves;
    // Small charts do not zoom, so Plotly's buttons stand beside the network and leave them free.
    plot.style.setProperty("--sncg-aside", charts.length ? 1 - networks[0].box[0][1] : 0);
    const layout = themed(rest.layout, el);
    const wanted = JSON.stringify([rest.data, layout]);
    const early = drawing.fits(networks);
    if (early) {
      drawing.show(networks, !frame.playing);
      showCharts();
      ring();
      report("sncg-network");
      const recent = performance.now() - plottedAt < PLOTLY_MS;
      if (wanted === plotted || (frame.playing && recent)) return;
      await painted();
      // A newer frame has come. It goes first, but not twice in a row.
      postponed = !postponed && content !== model.get("frame");
      if (postponed) return;
    }
    if (wanted !== plotted) await showRest(rest.data, layout);
    [plotted, plottedAt] = [wanted, performance.now()];
    if (early) drawing.follow();
    else drawing.show(networks, false);
    showCharts();
  }

  function clearFigure() {
    Plotly.purge(plot);
    drawing.show([], false);
    small.replaceChildren();
    plotted = null;
  }

  async function paint() {
    verdict.innerHTML = frame.verdict;
    evidence.innerHTML = frame.evidence;
    showTools();
    stage.classList.toggle("sncg-editable", frame.editable);
    if (frame.editable) {
      Object.assign(stage, { tabIndex: 0, role: "application", ariaLabel: "Sketchpad" });
      stage.dataset.lmSuppressShortcuts = true; // Or JupyterLab would take the keys.
    }
    if (frame.figure) await showFigure();
    else clearFigure();
  }

  async function keepStill() {
    if (el.closest(".jp-OutputArea") && el.dataset.ready === "true" && frame.figure && stage.clientWidth) {
      const background = getComputedStyle(el).getPropertyValue("--jp-layout-color0") || "white";
      model.send({ event: "still" }, undefined, [await still(stage, background)]);
    }
  }

  function mark() {
    const state = model.get("state");
    el.dataset.state = state;
    el.dataset.ready = state === "ready" && drawn === model.get("frame");
    clearTimeout(stillTimer);
    if (el.dataset.ready === "true") stillTimer = setTimeout(keepStill, 1000);
  }

  async function draw() {
    mark();
    if (working) return;
    working = true;
    while (drawn !== model.get("frame")) {
      content = model.get("frame");
      const [number, parts] = JSON.parse(content);
      frame = { ...parts, number };
      try {
        await paint();
      } catch (error) {
        clearFigure();
        verdict.textContent = `The figure could not be drawn: ${error}`;
      }
      drawn = content;
      if (frame.number && keepInView) {
        keepInView();
        keepInView = null;
      }
      report("sncg-drawn");
      await new Promise((done) => setTimeout(done));
    }
    working = false;
    mark();
    send({ event: "drawn" });
  }

  function redraw() {
    if (!plot.layout || !stage.clientWidth) return;
    if (plot._fullLayout.width !== plot.clientWidth) Plotly.Plots.resize(plot);
    drawn = null;
    draw();
  }

  function hear(message, [content]) {
    if (!message.file) return;
    const url = URL.createObjectURL(new Blob([content]));
    download(message.file, url);
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  }

  let width = el.clientWidth;
  const sizes = new ResizeObserver(() => {
    if (width !== el.clientWidth) redraw();
    width = el.clientWidth;
  });
  const themes = new MutationObserver(() => setTimeout(redraw, 500)); // Its style sheet comes later.
  sizes.observe(el);
  themes.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
  model.on("change:frame", draw);
  model.on("change:state", mark);
  model.on("msg:custom", hear);
  el.sncg = { drawing, frame: () => frame };
  draw();
  return () => {
    sizes.disconnect();
    themes.disconnect();
    clearTimeout(stillTimer);
    clearFigure();
  };
}
