"""A small chart of lines and dots, with its ranges and ticks settled here rather than by Plotly.

A panel's screen can then draw it at once. Plotly takes longer to redraw three such charts than
the explorer takes for all the rest of its answer.
"""

import math

import plotly.graph_objects as go

from .. import words
from ._figure import figure, spec_of
from ._style import Spec

_PADDING = {"x": 0.04, "y": 0.1}  # Room for the outermost dots, as a share of the range.


def _round_numbers(low: float, high: float, most_steps: int, whole: bool) -> list[float]:
    """The multiples of 1, 2 or 5 times a power of ten between two ends."""
    least = max((high - low) / most_steps, 1 if whole else 0)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    return [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _settled(axis: Spec, key: str, traces: list[Spec]) -> Spec:
    log = axis.get("type") == "log"
    least = 0 if log else -math.inf
    values = [value for trace in traces for value in trace[key] if value > least] or [1.0]
    low, high = (math.log10(end) if log else end for end in (min(values), max(values)))
    padding = _PADDING[key] * (high - low) or (0.3 if log else max(1, abs(high) / 10))
    ends = [low - padding, high + padding]
    first, last = (10**end if log else end for end in ends)
    whole = all(map(float.is_integer, values))
    ticks = [tick for tick in axis.get("tickvals", ()) if first <= tick <= last]
    most_steps = 5 if key == "x" and last < 10_000 else 4  # Long labels need more room.
    ticks = ticks or _round_numbers(first, last, most_steps, whole)
    labels = [words.number(tick) for tick in ticks]
    return axis | {"range": ends, "tickmode": "array", "tickvals": ticks, "ticktext": labels}


def small(chart: go.Figure) -> go.Figure:
    """One from `curves` that has no legend, and whose x values are numbers."""
    traces, layout = (spec_of(chart)[part] for part in ("data", "layout"))
    axes = {f"{key}axis": _settled(layout[f"{key}axis"], key, traces) for key in "xy"}
    return figure({"data": [each | {"meta": "small"} for each in traces], "layout": layout | axes})
