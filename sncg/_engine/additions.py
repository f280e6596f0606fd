"""An agent's search for an edge worth adding."""

from .bounds import UNKNOWN, own_part, recall, remember
from .compiling import inline, kernel
from .exact import MARGIN, ROUNDING, accept, amend, beats_best, begin, lead_over
from .rows import bracket, farthest, saving
from .searches import way_around
from .state import ADD, Array, Choice, Network, encode, slots

NEVER = 2.0**60  # Above any bound.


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
def addition_gain(net: Network, choice: Choice, u: int, v: int, steps: int) -> None:
    """Set the trial gain to exactly what u gains from a new edge uv that saves it `steps`."""
    apart = net.distances[u][v]
    begin(choice, steps, 0, apart)
    for slot in slots(net, u):
        old, x = net.detours[slot], net.neighbours[slot]
        if old <= apart:
            break
        v_to_x = net.distances[v][x]
        new = _least_detour(net.n, old, apart, v_to_x)
        if new < old and v_to_x > apart:
            new = 1 + way_around(net, v, u, x, old - 1)
        amend(choice, 0, old, new)


@inline
def _set_hurdles(net: Network, choice: Choice, u: int, radius: int) -> None:
    """For each distance, whether the partner has a longer detour, and side: the bound to reach.

    Only an edge with a longer detour can get cheaper, so an end without one must save its
    whole price in distance. And no agent comes nearer to both ends of a new edge.
    """
    for apart in range(farthest(net, u) + 1):
        price, long_u = choice.rough[apart], net.longest[u] > apart
        for case in range(4):
            long_v, side = case >> 1 == 1, case & 1
            need = min(price if side else price + choice.floor, UNKNOWN)
            if long_v if side else long_u:
                need = -NEVER
            hopeless = 2 * price > (apart - 1) * net.n and not (long_u or long_v)
            if hopeless or not 2 <= apart <= radius:
                need = NEVER
            choice.hurdles[4 * apart + case] = int(need) - own_part(net, u, side)


@kernel
def _shortlist(net: Network, choice: Choice, u: int) -> int:
    """List the partners that clear their hurdle, and count them. The loop has no branch."""
    row, count = net.distances[u], 0
    for v in range(net.n):
        side, bound = recall(net, u, v)
        hurdle = choice.hurdles[4 * row[v] + 2 * (net.longest[v] > row[v]) + side]
        choice.shortlist[count] = v
        count += bound >= hurdle
    return count


@kernel
def _offer(net: Network, choice: Choice, u: int, v: int, for_u: int, for_v: int) -> None:
    """Decide on uv exactly, given the distance that it saves each end."""
    addition_gain(net, choice, v, u, for_v)
    if lead_over(choice, choice.digits[0]) > 0:
        addition_gain(net, choice, u, v, for_u)
        move = encode(net.n, ADD, u, v)
        if beats_best(choice, move):
            accept(choice, move)


@kernel
def consider_additions(net: Network, choice: Choice, u: int, radius: int) -> None:
    """Accept each addition of u's that beats the best so far and has the partner's consent."""
    n, rough = net.n, choice.rough
    bracket(net, u)
    _set_hurdles(net, choice, u, radius)
    for index in range(_shortlist(net, choice, u)):
        v = choice.shortlist[index]
        apart = net.distances[u][v]
        # The least distance that each end must save.
        need_u, need_v = choice.floor + rough[apart], rough[apart] - MARGIN
        if max(net.longest[u], net.longest[v]) > apart:
            need_u -= _relief(net, rough, u, v, apart, False)
            need_v -= _relief(net, rough, v, u, apart, True)
            side, bound = recall(net, u, v)
            bound += own_part(net, u, side)
            if bound < UNKNOWN and bound < (need_v if side else need_u):
                continue
            if max(need_u, 0) + max(need_v, 0) > (apart - 1) * n:
                continue
        # The more central end saves less, so it is likelier to refuse: ask it first.
        for_partner = 2 * (need_v - need_u) > net.totals[v] - net.totals[u]
        first = saving(net, v, apart, for_partner, choice.shortlist[index + 2])
        remember(net, u, v, for_partner, first)
        if first < (need_v if for_partner else need_u):
            continue
        second = saving(net, v, apart, not for_partner, v)
        for_u, for_v = (second, first) if for_partner else (first, second)
        if for_u < need_u or for_v < need_v:
            remember(net, u, v, not for_partner, second)
        else:  # Also where prices beyond the range of floats made a need NaN.
            _offer(net, choice, u, v, for_u, for_v)
