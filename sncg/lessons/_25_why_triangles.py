"""The same agents under the classic flat price, and under a price that grows with the detour."""

from typing import Any

import sncg
from sncg import plots, widgets, words


def show(sigma2: float = 8, alpha: float = 2, n: int = 40, seed: int = 1) -> Any:
    # With α = 0 every edge costs the same, and the engine plays the bilateral game.
    prices = {
        "flat price": sncg.power_law(0, sigma2=sigma2),
        "growing price": sncg.power_law(alpha, sigma2=sigma2),
    }
    start, pictures, lines, shares = sncg.graphs.start("tree", n, seed), [], [], []
    for name, sigma in prices.items():
        run = sncg.simulate(start, sigma, seed=seed, max_moves=3000, progress=False)
        detours = list(sncg.detours(run.graph).values())
        shares.append(detours.count(2) / len(detours))
        title = f"{name.capitalize()}: clustering {sncg.summary(run.graph)['clustering']:.2f}"
        pictures.append(plots.network(run.graph, sigma, title=title))
        formula = words.formula(sigma) if name == "growing price" else words.number(sigma2)
        lines.append(f"The {name} is σ(x) = {formula}. {words.outcome(run)}")
    verdict = (
        f"Edges in a triangle: {shares[0]:.0%} at a flat price, and {shares[1]:.0%} when it grows."
    )
    return plots.grid(*pictures, height=380), "\n".join([verdict, *lines])


def why_triangles() -> widgets.Panel:
    """Two runs from one tree, which differ only in σ."""
    return widgets.live(
        show, sigma2=widgets.prices(32), alpha=(0, 4, 0.25), n=(10, 60, 10), seed=(1, 9)
    )
