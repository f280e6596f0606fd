"""The dynamics of a game: agents take turns at random, until nobody moves or a network returns."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import networkx as nx

from .._model.checks import whole_number
from .._model.network import Agent
from .._system.console import counted
from ._concepts import Move


@dataclass(frozen=True, repr=False)
class Play:
    """What `Game.simulate` gives."""

    start: nx.Graph
    graph: nx.Graph
    moves: list[Move]
    outcome: str  # "settled", "cycle" or "budget".
    cycle: list[Move]  # The moves of the first round trip to an earlier network, if any.
    seed: int

    def graph_after(self, step: int) -> nx.Graph:
        if whole_number("step", step, 0) > len(self.moves):
            raise ValueError(f"step must be at most {len(self.moves)}; got {step}.")
        return reduce(
            lambda graph, move: move.applied_to(graph), self.moves[:step], self.start.copy()
        )

    @property
    def ending(self) -> str:
        moves = counted(len(self.moves), "move")
        if self.outcome == "cycle":
            return f"A cycle: after {moves}, the network is as it was {len(self.cycle)} moves ago."
        return f"{'Settled' if self.outcome == 'settled' else 'Not settled'} after {moves}."

    def __repr__(self) -> str:
        return f"<{self.ending}>"


def play(
    start: nx.Graph,
    moves_of: Callable[[nx.Graph, Agent], list[Move]],
    seed: int,
    max_moves: int,
    stop_at_cycle: bool,
) -> Play:
    """`moves_of` gives the moves that an agent chooses among at random."""
    draws, graph = random.Random(seed), start.copy()
    moves: list[Move] = []
    cycle: list[Move] = []
    seen: dict[frozenset[object], int] = {}
    while True:
        edges = frozenset((u, v) for u in graph for v in graph[u])
        if not cycle:
            cycle = moves[seen.setdefault(edges, len(moves)) :]
        if cycle and stop_at_cycle:
            return Play(start, graph, moves, "cycle", cycle, seed)
        frozen = nx.freeze(graph.copy())  # Out of the payoff function's reach.
        turns = (moves_of(frozen, agent) for agent in draws.sample(list(graph), len(graph)))
        options = next(filter(None, turns), None)
        if options is None or len(moves) == max_moves:
            return Play(start, graph, moves, "budget" if options else "settled", cycle, seed)
        moves.append(draws.choice(options))
        graph = moves[-1].applied_to(graph)
