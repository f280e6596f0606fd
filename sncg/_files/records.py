"""Collect the nodes and edges that a file lists, and simplify them into one graph."""

from collections import Counter
from collections.abc import Hashable
from itertools import islice
from typing import Any

import networkx as nx
import numpy as np

from .._engine.state import Array
from .labels import EXACT, decode, label_of
from .text import shown

MAX_NODES = 1_000_000
MAX_EDGES = 5_000_000
MAX_VALUES = 10_000_000
MAX_DEPTH = 100


def check_limit(count: int, limit: int, things: str, line: int | None = None) -> None:
    """Refuse a count that is past its limit."""
    if count > limit:
        place = f"line {line}: " if line else ""
        raise ValueError(f"{place}the file is past the limit of {limit:,} {things}")


class Records:
    """What one graph in a file says, with nodes known by the text of their ids."""

    def __init__(self) -> None:
        self.nodes: dict[str, dict[str, Any]] = {}
        self.notes: list[str] = []
        self.graphs = 1
        """How many graphs the file holds."""
        self.names_in: tuple[str, ...] = ()
        """Node attributes that may hold better names than the ids, best first."""
        self.second_mode: set[str] | None = None
        """The nodes of the second kind, if the file has two."""
        self._ends: list[str] = []  # Two for each edge.
        self._numbered: Array | None = None  # Or all edges at once, by their ends' places.
        self._undeclared: dict[str, int] = {}
        self._counts: Counter[str] = Counter()

    def node(self, name: str, attributes: dict[str, Any] | None = None) -> None:
        """Add a node, or add to its attributes."""
        if name not in self.nodes:
            self.nodes[name] = {}
            check_limit(len(self.nodes), MAX_NODES, "nodes")
        if attributes:
            # Defaults are copied to every node, so a short file can ask for very many values.
            self._counts["values"] += len(attributes)
            check_limit(self._counts["values"], MAX_VALUES, "attribute values")
            self.nodes[name].update(attributes)

    def declare(self, name: str, attributes: dict[str, Any], line: int) -> None:
        """Add a node in a format that lists each node once."""
        if name in self.nodes:
            raise ValueError(f"line {line}: a second node has the id {shown(name)}")
        self.node(name, attributes)
        self._undeclared.pop(name, None)

    def edge(
        self, source: str, target: str, line: int, weight: Any = None, directed: bool = False
    ) -> None:
        """Add an edge, whose ends must be added too, before or after."""
        for end in (source, target):
            if end not in self.nodes:
                self._undeclared.setdefault(end, line)
        if weight is not None and weight != 1:
            self._counts["weights"] += 1
            if isinstance(weight, int | float) and weight <= 0:
                self._counts["not positive"] += 1
        self._counts["directed"] += directed
        self._ends += source, target
        check_limit(len(self._ends) // 2, MAX_EDGES, "edges", line)

    def row(
        self, source: str, target: str, line: int, weight: Any = None, directed: bool = False
    ) -> None:
        """Add a row of a list: both ends, and an edge unless the weight is zero."""
        self.node(source)
        self.node(target)
        if weight == 0:
            self._counts["zeros"] += 1
        else:
            self.edge(source, target, line, weight, directed)

    def rows(self, names: Array, ends: Array, weights: Array, directed: Array) -> None:
        """Add a whole list, in place of all else. `ends` holds places in `names`, or 0 for none."""
        import pandas as pd

        order = pd.unique(ends[ends > 0])
        check_limit(len(order), MAX_NODES, "nodes")
        self.nodes = {name: {} for name in names[order]}
        whole = ends.all(axis=1)
        kept = whole & (weights != 0)
        check_limit(int(kept.sum()), MAX_EDGES, "edges")
        places = np.zeros(len(names), np.int64)
        places[order] = np.arange(len(order))
        self._numbered, weights = places[ends[kept]], weights[kept]
        self._counts["zeros"] = int(whole.sum() - kept.sum())
        self._counts["weights"] = int(((weights < 1) | (weights > 1)).sum())
        self._counts["not positive"] = int((weights < 0).sum())
        self._counts["directed"] = int(directed[kept].sum())

    def simplify(self) -> nx.Graph:
        """Return the simple undirected graph, and add to `notes` what that took."""
        for name, line in self._undeclared.items():
            raise ValueError(f"line {line}: an edge ends at {shown(name)}, which is not a node")
        n, counts, ends = len(self.nodes), self._counts, self._numbered
        if ends is None:
            places = {name: place for place, name in enumerate(self.nodes)}
            ends = np.fromiter(map(places.get, self._ends), np.int64).reshape(-1, 2)
        loops = ends[:, 0] == ends[:, 1]
        ends = ends[~loops]
        ordered = np.count_nonzero(np.diff(np.sort(ends @ [n, 1]), prepend=-1))
        first = np.sort(np.unique(np.sort(ends) @ [n, 1], return_index=True)[1])
        counts["loops"], counts["repeats"] = int(loops.sum()), len(ends) - int(ordered)
        counts["reversed"] = int(ordered) - len(first)
        labels = np.fromiter(self._labels().values(), object, n)
        graph = nx.Graph()
        graph.add_nodes_from(zip(labels, self.nodes.values(), strict=True))
        _link(graph, labels, ends[first])
        self.notes += [
            template.format(f"{counts[key]:,}", s="" if counts[key] == 1 else "s")
            for key, template in _REPORTS.items()
            if counts[key]
        ]
        return graph

    def _labels(self) -> dict[str, Hashable]:
        names = self._names()
        labels = {
            node: decode(data.pop(EXACT)) if EXACT in data else label_of(names.get(node, node))
            for node, data in self.nodes.items()
        }
        if len(set(labels.values())) < len(labels):
            twice = Counter(labels.values()).most_common(1)[0][0]
            raise ValueError(f"{EXACT} gives two nodes the label {shown(twice)}")
        return labels

    def _names(self) -> dict[str, str]:
        """Take names from the first attribute that tells all nodes apart."""
        for key in self.names_in:
            given = {
                node: str(data[key]) for node, data in self.nodes.items() if data.get(key, "") != ""
            }
            if not given:
                continue
            uses = Counter(given.get(node, node) for node in self.nodes)
            if len(uses) == len(self.nodes):
                for node in given:
                    del self.nodes[node][key]
                return given
            self.notes.append(
                f"the {key} {shown(uses.most_common(1)[0][0])} is repeated, so nodes go by their "
                f"ids and keep the attribute {key!r}"
            )
            break
        return {}


def _link(graph: nx.Graph, labels: Array, edges: Array) -> None:
    """As `add_edges_from`, but a node at a time, which spares a large graph its cache misses."""
    order = np.argsort(edges.ravel(), kind="stable")
    others = labels[edges[:, ::-1].ravel()[order]].tolist()
    data = np.fromiter(({} for _ in range(len(edges))), object, len(edges))[order // 2].tolist()
    pairs = zip(others, data, strict=True)
    degrees = np.bincount(edges.ravel(), minlength=len(labels)).tolist()
    for row, degree in zip(graph._adj.values(), degrees, strict=True):
        row.update(islice(pairs, degree))


_REPORTS = {
    "directed": "ignored the direction of {} edge{s}",
    "weights": "ignored {} weight{s} other than 1",
    "not positive": "kept {} edge{s} of zero or negative weight",
    "zeros": "dropped {} row{s} of zero weight",
    "reversed": "merged {} edge{s} repeated in the other direction",
    "repeats": "merged {} repeated edge{s}",
    "loops": "dropped {} self-loop{s}",
}
