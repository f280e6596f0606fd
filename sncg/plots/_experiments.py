"""Charts of sweeps, some over the paper's own numbers. Runs that did not settle are crosses."""

from typing import Any

import numpy as np
import pandas as pd

from ..measures import fit_tail
from ..results import published
from ._canvas import (
    BLUE,
    CLEAR,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    SERIES,
    Chart,
    Spec,
    axis,
    dots,
    line,
    text,
)
from ._charts import degree_chart, fitted_line, hierarchy_chart

MAPS = {
    "clustering": ("Clustering", False),
    "diameter": ("Diameter", False),
    "exponent": ("Degree tail's exponent", False),
    "cost_ratio": ("Cost over the optimum", True),
    "moves": ("Moves to settle", True),
}


def unsettled(rows: pd.DataFrame, x: str, y: str) -> list[Spec]:
    rows = rows[rows["outcome"] != "settled"]
    return [dots(rows[x], rows[y], "not settled", RED, "x", 8)] if len(rows) else []


def box(x: Any, y: Any, name: str, colour: str) -> Spec:
    style = {"line": {"color": colour, "width": 1.5}, "marker": {"size": 3, "color": colour}}
    return {"type": "box", "x": list(x), "y": list(y), "name": name, **style}


def clustering_chart(table: pd.DataFrame, start: str) -> Chart:
    theirs = published("clustering-boxplots").query("start == @start")
    names = {"x": "alpha", "lowerfence": "minimum", "upperfence": "maximum"}
    names |= {"q1": "q1", "median": "median", "q3": "q3"}
    paper = box([], [], "the paper, n = 1000", GREY) | {"width": 0.36}
    del paper["y"]
    paper |= {key: theirs[column].tolist() for key, column in names.items()}
    rows = table[table["start"] == start]
    settled = rows[rows["outcome"] == "settled"]
    ours = box(settled["alpha"], settled["clustering"], "ours, settled", BLUE) | {"width": 0.2}
    traces = [paper, ours, *unsettled(rows, "alpha", "clustering")]
    return Chart(f"From a {start}", traces, axis("α"), axis("clustering", range=[0, 1.03]))


def phases_chart(runs: pd.DataFrame, additions: pd.DataFrame, start: str) -> Chart:
    """Median clustering by α: as published, at the densest step, settled, and additions only."""
    theirs = published("clustering-boxplots").query("start == @start").set_index("alpha")
    runs, additions = runs[runs["start"] == start], additions[additions["start"] == start]
    medians = {
        "the paper": (theirs["median"], GREY),
        "densest step": (runs.groupby("alpha")["densest_clustering"].median(), ORANGE),
        "settled": (
            runs.query("outcome == 'settled'").groupby("alpha")["clustering"].median(),
            BLUE,
        ),
        "additions only": (additions.groupby("alpha")["clustering"].median(), GREEN),
    }
    traces = [
        line(values.index, values, name, colour, "dash" if colour == GREY else "solid", True)
        for name, (values, colour) in medians.items()
    ]
    traces += unsettled(runs, "alpha", "clustering")
    return Chart(f"From a {start}", traces, axis("α"), axis("median clustering", range=[0, 1.03]))


def settling_chart(table: pd.DataFrame, across: str, by: str) -> Chart:
    """The median counts a run that did not settle at its budget, so it is a lower bound."""
    words = {"alpha": "α", "n": "n"}
    traces = []
    for index, (value, rows) in enumerate(table.groupby(by)):
        medians, colour = rows.groupby(across)["moves"].median(), SERIES[index % len(SERIES)]
        dash = "solid" if by == "alpha" else "dot"
        traces.append(line(medians.index, medians, f"{words[by]} = {value:g}", colour, dash, True))
    traces += unsettled(table, across, "moves")
    x = axis(words[across], log=across == "n")
    return Chart(f"Against {words[across]}", traces, x, axis("median moves", log=True))


def against_paper(table: pd.DataFrame, alpha: float, start: str, column: str) -> Chart:
    """Agents ("nodes") or their "clustering" by degree at n = 3000, ours over the paper's."""
    rows = table.query("alpha == @alpha and start == @start and state == 'last'").set_index(
        "degree"
    )
    both, added = rows[rows["allow"] == "both"], rows[rows["allow"] == "add"]
    theirs = published("degrees").query("alpha == @alpha and start == @start").set_index("degree")
    theirs = theirs.rename(columns={"mean_local_clustering": "clustering"})[column].dropna()
    values, title = both[column].to_dict(), f"α = {alpha:g}"
    chart = (degree_chart if column == "nodes" else hierarchy_chart)(values, title, "ours, settled")
    if both["outcome"].iloc[0] != "settled":
        chart.traces[-1] = dots(values, values.values(), "ours, not settled", PURPLE, "x", 5)
        chart = chart._replace(title=f"{title}: not settled after {both['moves'].iloc[0]:,} moves")
    under = [
        dots(added.index, added[column], "ours, additions only", ORANGE, "diamond", 4),
        dots(theirs.index, theirs, "the paper", GREY, "circle-open", 7),
    ]
    over = fitted_line(fit_tail(values), max(values)) if column == "nodes" else []
    return chart._replace(traces=[*under, *chart.traces, *over])


def _short(value: float) -> str:
    """Three characters or so: .76, 4.2, 460, 50k, 4e5."""
    if np.isnan(value):
        return ""
    if value >= 999.5:
        return f"{value / 1e3:.0f}k" if value < 99_500 else f"{value:.0e}".replace("+0", "")
    if value >= 9.95 or value == int(value):
        return f"{value:.0f}"
    return f"{value:.1f}" if value >= 0.995 else f"{value:.2f}"[1:]


def heat_chart(title: str, cells: pd.DataFrame, log: bool = False) -> Chart:
    """A table with a row for each α and a column for each scale, with its values written in."""
    values = cells.to_numpy(float)
    words = [[_short(value) for value in row] for row in values]
    labels = {
        "x": [f"{x:g}".lstrip("0") or "0" for x in cells.columns],
        "y": [f"{y:g}" for y in cells.index],
    }
    trace = {
        "type": "heatmap",
        **labels,
        "z": (np.log10(np.maximum(values, 1)) if log else values).tolist(),
        "text": words,
        "texttemplate": "%{text}",
        "textfont": {"size": 9},
        "hovertemplate": "σ scale %{x}, α %{y}: %{text}<extra></extra>",
        "hoverinfo": "all",
        "colorscale": "Cividis",
        "showscale": False,
        "meta": "cells",
    }
    plain: Spec = {"type": "category", "gridcolor": CLEAR, "tickangle": 0, "tickfont": {"size": 10}}
    return Chart(title, [trace], axis("σ scale", **plain), axis("α", **plain))


def cell_frame(column: int, row: int, colour: str, dash: str = "solid") -> Spec:
    corners = {"x0": column - 0.47, "x1": column + 0.47, "y0": row - 0.47, "y1": row + 0.47}
    return {"type": "rect", **corners, "line": {"color": colour, "width": 2, "dash": dash}}


def map_charts(table: pd.DataFrame) -> list[Chart]:
    """Medians over each cell's runs. A cell with a run that did not settle has a red frame."""
    cells = table.assign(open=table["outcome"] != "settled").groupby(["alpha", "scale"])
    open_cells = np.argwhere(cells["open"].any().unstack(fill_value=False).to_numpy()).tolist()
    frames = [cell_frame(column, row, RED) for row, column in open_cells]
    charts = [
        heat_chart(title, cells[column].median().unstack(), log)._replace(shapes=frames)
        for column, (title, log) in MAPS.items()
        if column in table
    ]
    if frames:
        key = dots([None], [None], "a run did not settle", RED, "square-open", 11)
        charts[0].traces.append(key)
    return charts


def comparison_charts(table: pd.DataFrame) -> list[Chart]:
    """Bars for summaries, given a row a network with its name as the index."""
    words = {"clustering": "clustering", "average_distance": "average distance"}
    words["max_degree"] = "top degree"
    names = [text(name) for name in table.index]
    charts = []
    for column, word in words.items():
        traces = [
            {"type": "bar", "x": [word], "y": [value], "name": name}
            | {"marker": {"color": SERIES[index % len(SERIES)]}, "texttemplate": "%{y:.3~g}"}
            for index, (name, value) in enumerate(zip(names, table[column], strict=True))
        ]
        x = axis("network", showticklabels=False)
        charts.append(Chart(word.capitalize(), traces, x, axis(word)))
    return charts
