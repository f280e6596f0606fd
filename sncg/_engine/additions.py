"""An agent's search for an edge worth adding."""

from .compiling import inline, kernel
from .exact import MARGIN, ROUNDING, accept, amend, beats_best, begin, lead_over
from .rows import savings
from .searches import way_around
from .state import ADD, Array, Choice, Network, encode, slots


@inline
def _least_detour(n: int, old: int, apart: int, v_to_x: int) -> int:
    """A lower bound on the detour of ux once uv is added; exact if `v_to_x <= apart`."""
    if v_to_x <= apart:  # No shortest way from v to x passes u.
        return min(old, 1 + v_to_x)
    if old == n:  # v is on u's side of the bridge.
        return old
    return min(old, 1 + max(v_to_x, old - apart))  # The old detour could have gone by v.


@inline
def _relief(net: Network, rough: Array, u: int, v: int, apart: int, row_v: bool) -> float:
    """An upper bound on what u saves on its other edges once uv is added.

    `row_v` says which half of the symmetric matrix to read: the one that is in the cache.
    """
    saved = error = 0.0
    for slot in slots(net, u):
        old = net.detours[slot]
        if old <= apart:  # No detour over uv is shorter than `apart`.
            break
        x = net.neighbours[slot]
        v_to_x = net.distances[v][x] if row_v else net.distances[x][v]
        new = _least_detour(net.n, old, apart, v_to_x)
        if new < old:
            saved += rough[old] - rough[new]
            error += saved + rough[old]
    return saved + ROUNDING * error


@kernel
def addition_gain(net: Network, choice: Choice, u: int, v: int, saving: int) -> None:
    """Set the trial gain to exactly what u gains from a new edge uv that saves it `saving` steps."""
    apart = net.distances[u][v]
    begin(choice, saving, 0, apart)
    for slot in slots(net, u):
        old, x = net.detours[slot], net.neighbours[slot]
        if old <= apart:
            break
        v_to_x = net.distances[v][x]
        new = _least_detour(net.n, old, apart, v_to_x)
        if new < old and v_to_x > apart:
            new = 1 + way_around(net, v, u, x, old - 1)
        amend(choice, 0, old, new)


@kernel
def consider_additions(net: Network, choice: Choice, u: int, radius: int) -> None:
    """Accept each addition of u's that beats the best so far and has the partner's consent."""
    n, rough = net.n, choice.rough
    for v in range(n):
        apart = net.distances[u][v]
        if apart < 2 or apart > radius:
            continue
        need_u = choice.floor + rough[apart] - _relief(net, rough, u, v, apart, False)
        need_v = -MARGIN + rough[apart]
        if net.longest[v] > apart:
            need_v -= _relief(net, rough, v, u, apart, True)
        if max(need_u, 0) + max(need_v, 0) > (apart - 1) * n:
            continue
        for_u, for_v = savings(net.distances[u], net.distances[v], n, apart)
        if (for_u < need_u) | (for_v < need_v):
            continue
        addition_gain(net, choice, v, u, for_v)
        if lead_over(choice, choice.digits[0]) > 0:
            addition_gain(net, choice, u, v, for_u)
            move = encode(n, ADD, u, v)
            if beats_best(choice, move):
                accept(choice, move)
