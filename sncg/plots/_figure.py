"""A Plotly figure that is only built when somebody touches it.

Plotly takes longer to validate a figure than a run of 100 agents takes to play. A panel sends
an untouched figure to the browser as the plain dictionary that it was made from.
"""

import base64
from collections.abc import Sequence
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import plotly.graph_objects as go

from .._engine.state import Array
from .._model.sigma import Sigma
from ..games import Game
from ._style import Spec

CONFIG = {"displaylogo": False, "showSendToCloud": False}  # No button uploads a chart.


class Drawn(NamedTuple):
    """A network that a figure shows."""

    title: str
    graph: nx.Graph
    sigma: Sigma | None
    places: Array
    game: Game | None = None


class Dotted(NamedTuple):
    """Networks that a trace shows as a dot each: these places of a sequence."""

    graphs: Sequence[nx.Graph]
    places: list[int]
    sigma: Sigma


class Figure(go.Figure):
    def __getattribute__(self, name: str) -> Any:
        if name not in ("__class__", "__dict__") and "_unbuilt" in vars(self):
            go.Figure.__init__(self, self.__dict__.pop("_unbuilt"))
        return super().__getattribute__(name)

    def _ipython_display_(self) -> None:
        self.show()

    def show(self, *args: Any, **options: Any) -> Any:
        return super().show(*args, **{"config": CONFIG} | options)

    def to_html(self, *args: Any, **options: Any) -> Any:
        return super().to_html(*args, **{"config": CONFIG} | options)

    def write_html(self, *args: Any, **options: Any) -> Any:
        return super().write_html(*args, **{"config": CONFIG} | options)


def figure(spec: Spec, networks: Sequence[Drawn] = (), dotted: Sequence[Dotted] = ()) -> Figure:
    made = Figure.__new__(Figure)
    made.__dict__.update(_unbuilt=spec, _networks=networks, _dotted=dotted)
    return made


def untouched(shown: go.Figure) -> bool:
    return "_unbuilt" in vars(shown)


def spec_of(shown: go.Figure) -> Spec:
    return vars(shown).get("_unbuilt") or shown.to_dict()


def networks_of(shown: go.Figure) -> Sequence[Drawn]:
    """The networks in a figure, in the order of their traces of agents."""
    return vars(shown).get("_networks", ())


def dotted_of(shown: go.Figure) -> Sequence[Dotted]:
    """The same for the traces whose dots are networks."""
    return vars(shown).get("_dotted", ())


def packed(part: Any) -> Any:
    """A spec with its 32-bit arrays in Plotly's base64 form, which is small and quick to read."""
    if isinstance(part, np.ndarray) and part.dtype == np.float32:
        return {"dtype": "f4", "bdata": base64.b64encode(part.astype("<f4").tobytes()).decode()}
    if isinstance(part, dict):
        return {key: packed(value) for key, value in part.items()}
    if isinstance(part, list) and part and isinstance(part[0], dict):
        return [packed(item) for item in part]
    return part
