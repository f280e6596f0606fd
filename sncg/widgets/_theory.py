"""A panel for each of the paper's theorems, at σ(x) = σ(2)·(x/2)^α."""

from typing import Any

import ipywidgets as ui

from .._scenes import cycle, efficiency, game, optimum, structure
from .._scenes.frame import Frame
from ._controls import button, by_sigma2, look, row, slider
from ._panel import Panel


def _small(n: int) -> dict[str, ui.Widget]:
    return {"n": slider("n", n, range(3, 10))}


class _ByHand(Panel):
    def __init__(self) -> None:
        self._moves: tuple[game.Pair, ...] = ()
        self._chosen: int | None = None
        buttons = row(
            button("Undo", lambda: self._keep(self._moves[:-1]), "undo"),
            button("Start again", lambda: self._keep(()), "fast-backward"),
        )
        super().__init__(self._frame, by_sigma2(4, 1), buttons)

    def _frame(self, sigma2: float, alpha: float) -> Frame:
        return game.by_hand(sigma2, alpha, self._moves, self._chosen)

    def _keep(self, moves: tuple[game.Pair, ...], chosen: int | None = None) -> None:
        self._moves, self._chosen = moves, chosen
        self._refresh()

    def _clicked(self, point: dict[str, Any]) -> None:
        if self._chosen is None:
            self._keep(self._moves, point["index"])
        elif self._chosen == point["index"]:
            self._keep(self._moves)
        else:
            self._keep((*self._moves, (self._chosen, point["index"])))


def the_game() -> Panel:
    """Add and delete edges by clicking, and see each price and gain."""
    return _ByHand()


def expensive_edges() -> Panel:
    """Propositions 2 and 5: how many dear edges an agent keeps, and how dear they get."""
    controls = by_sigma2(6, 1) | _small(8) | {"detour": slider("detour", 4, range(3, 10))}
    return Panel(structure.expensive_edges, controls)


def bridges() -> Panel:
    """Proposition 3: two bridges get closed, and equilibria have few."""
    gap = slider("gap", 3, range(structure.CHAIN + 1))
    return Panel(structure.bridges, by_sigma2(4, 1) | _small(8) | {"gap": gap})


def diameter() -> Panel:
    """Proposition 4: the bound against exact and simulated diameters."""
    return Panel(structure.diameter, by_sigma2(12, 2, most=48) | _small(8))


def social_optimum() -> Panel:
    """Theorem 1: clique and fan against brute force."""
    return Panel(optimum.social_optimum, by_sigma2(3, 2, most=4) | _small(7))


def existence() -> Panel:
    """Theorem 2: the two fans, and every equilibrium."""
    index = ui.IntSlider(1, min=1, max=1, **look("number"))
    return Panel(optimum.existence, by_sigma2(4, 1) | _small(8) | {"index": index})


def anarchy_upper_bound() -> Panel:
    """Theorem 3: the bound's terms against the exact price of anarchy."""
    return Panel(efficiency.anarchy_upper, by_sigma2(6, 2) | _small(8))


def anarchy_lower_bound() -> Panel:
    """Lemma 1 and Theorem 4: the spider, and its cost over the optimum."""
    shape = {"legs": slider("legs", 5, range(2, 13)), "stretch": slider("stretch", 0, range(13))}
    return Panel(efficiency.anarchy_lower, by_sigma2(32, 2, most=80) | shape)


def price_of_stability() -> Panel:
    """Theorem 5: its regimes, its constructions and the exact values."""
    n = slider("n", 24, [*range(3, 14), *range(14, 49, 2), 60, 90, 120])
    return Panel(efficiency.stability, by_sigma2(6, 2, most=80) | {"n": n})


def improving_cycle() -> Panel:
    """Theorem 6: four improving moves that lead back to the start."""
    controls = by_sigma2(3, 1, stops=cycle.PRICES, steepest=3)
    return Panel(cycle.improving_moves_cycle, controls | {"step": slider("step", 0, range(5))})
