"""The visual language, and charts set side by side in one figure.

Figures are plain dictionaries until a user gets one: Plotly's own objects take longer to
validate than a run of 100 agents takes to play.
"""

import base64
import html
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

Spec = dict[str, Any]
Box = tuple[float, float, float, float]  # Left, right, top and bottom, as shares of the figure.

# After Okabe and Ito's palette for colour-blind readers. All read on white and on near-black.
BLUE, ORANGE, PURPLE, GREEN = "#2b87c8", "#e69f00", "#cc5fa0", "#009e73"
RED, SKY, GREY = "#d55e00", "#56b4e9", "#7a7a7a"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, RED, SKY, GREY)
FAINT, CLEAR = "rgba(128,128,128,0.2)", "rgba(0,0,0,0)"


class Chart(NamedTuple):
    """Traces and their two axes. A chart without axes is a drawing, at equal scales."""

    title: str
    traces: list[Spec]
    x: Spec | None = None
    y: Spec | None = None
    shapes: Sequence[Spec] = ()


def text(value: Any) -> str:
    """A user's label as text, never as markup."""
    return html.escape(str(value), quote=False)


def axis(title: str, log: bool = False, steps: Sequence[int] = (1, 3), **more: Any) -> Spec:
    """On a logarithmic axis, `steps` are the ticks within each power of ten."""
    ticks = [k * 10.0**power for power in range(-4, 10) for k in steps]
    labels = [f"{tick:,.0f}" if tick >= 1 else f"{tick:g}" for tick in ticks]
    scale = {"type": "log", "tickvals": ticks, "ticktext": labels} if log else {}
    return {"title": {"text": title, "standoff": 4}, "gridcolor": FAINT, **scale, **more}


def _series(x: Any, y: Any, name: str, **more: Any) -> Spec:
    return {"type": "scatter", "x": list(x), "y": list(y), "name": name, **more}


def dots(x: Any, y: Any, name: str, colour: str, symbol: Any = "circle", size: int = 6) -> Spec:
    marker = {"color": colour, "symbol": symbol, "size": size}
    return _series(x, y, name, mode="markers", marker=marker)


def line(x: Any, y: Any, name: str, colour: str, dash: str = "solid", marks: bool = False) -> Spec:
    style = {"color": colour, "dash": dash, "width": 2}
    return _series(x, y, name, mode="lines+markers" if marks else "lines", line=style)


def bars(x: Any, y: Any, name: str, colour: Any) -> Spec:
    return _series(x, y, name, type="bar", marker={"color": colour})


def cursor(x: float) -> Spec:
    """An upright line that marks where a slider stands."""
    style = {"color": GREY, "width": 1, "dash": "dot"}
    return {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "domain", "line": style}


def _add(figure: Spec, chart: Chart, number: int, box: Box) -> None:
    layout, suffix = figure["layout"], str(number) if number > 1 else ""
    x, y, (left, right, top, bottom) = f"x{suffix}", f"y{suffix}", box
    height = layout["height"] - 40
    across = [left + (0.07 if chart.x else 0.005), right - 0.005]
    up = [1 - bottom + (48 if chart.x else 4) / height, 1 - top - 26 / height]
    hidden = {"visible": False}
    layout[f"xaxis{suffix}"] = {"domain": across, "anchor": y, "zeroline": False} | (
        chart.x or hidden
    )
    layout[f"yaxis{suffix}"] = {"domain": up, "anchor": x, "zeroline": False} | (
        chart.y or hidden | {"scaleanchor": x}
    )
    place = {"x": sum(across) / 2, "y": up[1], "xref": "paper", "yref": "paper"}
    anchors = {"xanchor": "center", "yanchor": "bottom", "showarrow": False}
    layout["annotations"].append({"text": f"<b>{chart.title}</b>", **place, **anchors})
    for shape in chart.shapes:
        layout["shapes"].append(shape | {"xref": x, "yref": f"{y} {shape.get('yref', '')}".strip()})
    for trace in chart.traces:
        name = trace.get("name", "")
        new = bool(name) and all(name != other.get("name") for other in figure["data"])
        more = {"xaxis": x, "yaxis": y, "showlegend": new, "legendgroup": name}
        unnamed = {} if name or "hoverinfo" in trace else {"hoverinfo": "x+y"}
        figure["data"].append(more | unnamed | trace)


def _compose(charts: Sequence[Chart], boxes: Sequence[Box], height: int) -> Spec:
    layout = {
        "template": {},
        "height": height,
        "margin": {"l": 12, "r": 12, "t": 6, "b": 34},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "font": {"color": GREY, "size": 12, "family": "system-ui, sans-serif"},
        "legend": {"orientation": "h", "x": 0, "y": 0, "yanchor": "top"},
        "modebar": {"bgcolor": CLEAR, "color": GREY, "activecolor": BLUE, "orientation": "v"},
        "showlegend": True,
        "hovermode": "closest",
        "annotations": [],
        "shapes": [],
    }
    figure: Spec = {"data": [], "layout": layout}
    for number, (chart, box) in enumerate(zip(charts, boxes, strict=True), 1):
        _add(figure, chart, number, box)
    return figure


def grid(*charts: Chart, columns: int = 0, height: int = 380) -> Spec:
    """Charts of equal size, by default in one row."""
    columns = columns or len(charts)
    rows = math.ceil(len(charts) / columns)
    cells = (divmod(index, columns) for index in range(len(charts)))
    boxes = [(c / columns, (c + 1) / columns, r / rows, (r + 1) / rows) for r, c in cells]
    return _compose(charts, boxes, height)


def beside(main: Chart, *others: Chart, height: int = 480) -> Spec:
    """One large chart, with small ones stacked on its right."""
    count = len(others)
    boxes = [(0.62, 1.0, row / count, (row + 1) / count) for row in range(count)]
    return _compose([main, *others], [(0, 0.61, 0, 1), *boxes], height)


def finished(figure: Spec) -> go.Figure:
    return go.Figure(figure)


def packed(part: Any) -> Any:
    """A figure with its arrays as Plotly's base64 floats, which are small and quick to read."""
    if isinstance(part, np.ndarray):
        return {"dtype": "f4", "bdata": base64.b64encode(part.astype("<f4").tobytes()).decode()}
    if isinstance(part, dict):
        return {key: packed(value) for key, value in part.items()}
    if isinstance(part, list) and part and isinstance(part[0], dict):
        return [packed(item) for item in part]
    return part
