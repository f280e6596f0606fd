"""A panel for each experiment, at σ(x) = scale·x^α and a size that answers in seconds."""

import ipywidgets as ui

from .._scenes import experiments
from ..datasets import BUILT_IN
from ..results import ours
from ._controls import by_scale, menu, slider
from ._panel import Panel


def _size(n: int, most: int) -> dict[str, ui.Widget]:
    sizes = (30, 50, 100, 150, 200, 300, 500, 1000)
    return {"n": slider("n", n, (size for size in sizes if size <= most))}


def _start() -> dict[str, ui.Widget]:
    return {"start": menu("start", ["tree", "cycle"])}


def starting_networks() -> Panel:
    """Five starts side by side, after the dynamics."""
    return Panel(experiments.starting_networks, by_scale() | _size(150, 300))


def clustering() -> Panel:
    """The clustering of several runs, over the paper's boxes."""
    runs = {"runs": slider("runs", 5, (1, 3, 10))}
    return Panel(experiments.clustering, by_scale() | _size(200, 300) | runs)


def degrees() -> Panel:
    """One run's degree distribution, with a fit and its verdict."""
    return Panel(experiments.degrees, by_scale() | _size(500, 1000) | _start())


def hierarchy() -> Panel:
    """One run's clustering by degree, against 2/k."""
    return Panel(experiments.hierarchy, by_scale() | _size(500, 1000) | _start())


def real_networks() -> Panel:
    """A real network beside the game's and four random ones of its size."""
    choice = {"network": menu("network", BUILT_IN, "Les Misérables")}
    return Panel(experiments.real_networks, by_scale(3, 1.5) | choice)


def settling() -> Panel:
    """Edges, clustering and the top degree along one run."""
    budget = {"budget": slider("budget", 50_000, (1000, 5000, 20_000, 80_000))}
    return Panel(experiments.settling, by_scale(12, 1) | _size(300, 500) | budget)


def parameter_map() -> Panel:
    """Heat maps over scale and α. A click on a cell plays its first run again."""
    cells = ours("map")
    return Panel(experiments.parameter_map, by_scale(16, 3, cells["scale"], cells["alpha"]))
