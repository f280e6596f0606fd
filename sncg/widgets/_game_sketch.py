"""The sketchpad for a game from `games`."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import networkx as nx

from .. import plots, words
from ..games import Game
from ..games._concepts import CONCEPTS, Move
from ..games._payoffs import difference
from ..games._play import Play
from ..plots._figure import Drawn
from ..plots._layout import places_of
from ._controls import Controls
from ._frame import Frame
from ._pad import Pad

_BUDGET, _MOST_MARKED = 200, 3


def _marked(moves: list[Move]) -> list[Move]:
    """The best move, and the next few that change one other edge each."""
    pairs: dict[frozenset[Any], Move] = {}
    for move in moves:
        pairs.setdefault(frozenset((move.agent, *move.added, *move.dropped)), move)
    if any(len(pair) > 2 for pair in pairs):
        return moves[:1]
    return list(pairs.values())[:_MOST_MARKED]


class GameSketch(Pad):
    _MARGIN = 0.14  # Payoffs stand above the agents.

    def __init__(self, networks: Sequence[Any], game: Game, controls: Controls) -> None:
        self._game = game
        super().__init__(networks, controls)

    def _checked(self, graph: Any) -> nx.Graph:
        return self._game._own(graph)

    def _best(self, graph: nx.Graph, values: dict[str, Any]) -> list[tuple[Any, nx.Graph]]:
        moves = self._game.improving_moves(graph, values["concept"])
        return [(move, move.applied_to(graph)) for move in moves[:1]]

    def _simulated(self, graph: nx.Graph, values: dict[str, Any]) -> Play:
        return self._game.simulate(graph, values["concept"], seed=1, max_moves=_BUDGET)

    def _stage(self, run: Play, step: int, values: dict[str, Any], text: str) -> Frame:
        return self._frame(run.graph_after(step), [run.moves[step - 1].agent], [text])

    def _judged(self, graph: nx.Graph, values: dict[str, Any]) -> Iterator[Frame]:
        game, rules = self._game, CONCEPTS[values["concept"]]
        wishes = game._ranked(graph, game._wishes(game._own(graph), rules, graph))
        movers = {move.agent for move in wishes if rules.allows(move)}
        lines = ["Stable: nobody has an improving move."]
        if movers:
            lines = [
                f"Not stable: {len(movers)} of {words.count(len(graph), 'agent')} can improve."
            ]
        elif game.welfare(graph) == -math.inf:
            lines = ["Stuck: some payoffs are −∞, and no move that is allowed mends one."]
        if self._toggled:
            lines.append(self._edited(graph))
        marks = [*(self._toggled or ())]
        if self._selected is not None:
            wishes = [move for move in wishes if move.agent in {self._selected}]
            marks.append(self._selected)
            if not any(map(rules.allows, wishes)):
                lines.append(f"{words.agent(self._selected)} has no improving move.")
        moves = list(filter(rules.allows, wishes))
        if moves:
            lines.append(f"Best move: {words.move(moves[0])}.")
        if refused := next((move for move in wishes if not rules.allows(move)), None):
            lines.append(f"Refused: {words.move(refused)}.")
            marks += refused.gains
        if not self._toggled:
            lines.append(self._note)
        yield self._frame(graph, [*marks, *_marked(moves)], lines)

    def _edited(self, graph: nx.Graph) -> str:
        assert self._toggled
        old, new = self._game.payoffs(self._history[-2]), self._game.payoffs(graph)
        gains = (
            f"{words.gain(difference(new[end], old[end]))} for {words.agent(end)}"
            for end in self._toggled
        )
        action = "linked them" if graph.has_edge(*self._toggled) else "cut their edge"
        return f"You {action}: {' and '.join(gains)}."

    def _frame(self, graph: nx.Graph, marks: list[Any], lines: list[str]) -> Frame:
        welfare = words.number(self._game.welfare(graph))
        title = f"Payoffs in {self._game._name}, which sum to {welfare}"
        shown = Drawn(title, graph, None, places_of(graph), self._game)
        return self._editable(plots.grid(self._picture(shown, None, marks), height=370), lines)
