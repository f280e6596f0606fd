// The explorer's small charts, drawn without Plotly. `plots/_small.py` says why.

const NUMBERS = new Intl.NumberFormat("en");

// Take them out of a figure, with their axes and cursors.
function separateCharts(figure) {
  const layout = { ...figure.layout };
  const isSmall = (trace) => trace.meta === "small";
  const names = new Set(figure.data.filter(isSmall).map((trace) => trace.xaxis));
  const charts = [...names].map((name) => {
    const keys = ["xaxis", "yaxis"].map((key) => key + name.slice(1));
    const [across, up] = keys.map((key) => layout[key]);
    for (const key of keys) delete layout[key];
    const cursors = layout.shapes.filter((shape) => shape.xref === name);
    layout.shapes = layout.shapes.filter((shape) => shape.xref !== name);
    return { across, up, cursors, traces: figure.data.filter((trace) => trace.xaxis === name) };
  });
  return { charts, figure: { data: figure.data, layout } };
}

// From a value on an axis to a pixel, given the whole figure's first pixel and length that way.
function scaleOf({ type, range: [low, high], domain: [from, to] }, start, length) {
  const pixel = (share) => start + length * (from + share * (to - from));
  const at = (value) => pixel(((type === "log" ? Math.log10(value) : value) - low) / (high - low));
  return Object.assign(at, { first: pixel(0), last: pixel(1), middle: pixel(0.5) });
}

// A chart as SVG, within Plotly's margins. Its texts were escaped when the figure was made.
function chartMarkup({ across, up, cursors, traces }, { l, t, w, h }) {
  const [x, y] = [scaleOf(across, l, w), scaleOf(up, t + h, -h)];
  const label = (left, top, text, more = "") => `<text x="${left}" y="${top}" ${more}>${text}</text>`;
  const stroke = (path, { color, width, dash }) => {
    const dashes = { dash: "9 9", dot: "3 3" }[dash] ?? "none";
    return `<path d="${path}" fill="none" stroke="${color}" stroke-width="${width}" stroke-dasharray="${dashes}"/>`;
  };
  const upright = (value) => `M${x(value)} ${y.first}V${y.last}`;
  const grid = [...across.tickvals.map(upright), ...up.tickvals.map((value) => `M${x.first} ${y(value)}H${x.last}`)];
  const aside = x.first - 14 - 7 * Math.max(...up.ticktext.map((text) => text.length));
  const parts = [
    stroke(grid.join(""), { color: across.gridcolor, width: 1 }),
    ...across.tickvals.map((value, i) => label(x(value), y.first + 10, across.ticktext[i])),
    ...up.tickvals.map((value, i) => label(x.first - 3, y(value), up.ticktext[i], 'text-anchor="end"')),
    label(x.middle, y.first + 26, across.title.text),
    label(-y.middle, aside, up.title.text, 'transform="rotate(-90)"'),
    ...cursors.map((cursor) => stroke(upright(cursor.x0), cursor.line)),
  ];
  for (const trace of traces) {
    const all = trace.x.map((value, i) => ({ left: x(value), top: y(trace.y[i] ?? NaN), values: [value, trace.y[i]] }));
    const points = all.filter(({ left, top }) => Number.isFinite(left + top));
    if (trace.line && points.length) parts.push(stroke(`M${points.map(({ left, top }) => [left, top]).join("L")}`, trace.line));
    const fill = trace.mode === "lines" ? "transparent" : (trace.marker ?? trace.line).color;
    for (const { left, top, values } of points) {
      const hint = [across, up].map((axis, k) => `${axis.title.text} ${NUMBERS.format(values[k])}`).join(", ");
      parts.push(`<circle cx="${left}" cy="${top}" r="${(trace.marker?.size ?? 6) / 2}" fill="${fill}"><title>${hint}</title></circle>`);
    }
  }
  return `<g font-family="system-ui, sans-serif" font-size="12" fill="currentColor" text-anchor="middle"
    dominant-baseline="central">${parts.join("")}</g>`;
}
