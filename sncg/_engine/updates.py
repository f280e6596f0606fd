"""Playing a move: the distances that change, and no others."""

from .compiling import inline, kernel
from .edges import attach, detach, revise_detours, slot_of
from .lanes import layout
from .rows import farthest, keep_rows, shorten, two_nearest
from .state import GROWN, NEAREST, ROW_U, ROW_V, SHRUNK, Array, Network, slots


@kernel
def add_edge(net: Network, u: int, v: int) -> None:
    """Only an agent at least two steps nearer to one end than to the other gains a shortcut."""
    n, apart = net.n, net.distances[u][v]
    keep_rows(net, u, v)
    for a in range(n):
        to_u, to_v = net.distances[n + ROW_U][a], net.distances[n + ROW_V][a]
        if abs(to_u - to_v) >= 2:
            far_end = n + (ROW_V if to_u < to_v else ROW_U)
            reach = min(to_u, to_v) + 1
            fall = shorten(net.distances[a], net.distances[far_end], n, reach, apart - 1)
            net.totals[a] -= fall
            net.drift[2 * a + SHRUNK] += fall
    attach(net, u, v, apart)
    attach(net, v, u, apart)
    revise_detours(net, u, v, True)


@kernel
def _cut_off(net: Network, u: int, agents: Array) -> int:
    """List the agents to which none of u's remaining edges begins a shortest way."""
    two_nearest(net, u)
    count = 0
    for w in range(net.n):
        agents[count] = w
        count += (net.distances[net.n + NEAREST][w] >= net.distances[u][w]) & (w != u)
    return count


@kernel
def _mend_rows(net: Network, few: Array, some: int, many: Array, more: int) -> None:
    """Turn upper bounds between the `some` agents in `few` and the `more` in `many` into distances.

    Each row of the few learns from its neighbours' rows until none changes.
    """
    rows = net.distances
    forwards = changed = True
    while changed:
        changed = False
        for index in range(some):
            a = few[index if forwards else some - 1 - index]
            for slot in slots(net, a):
                changed |= shorten(rows[a], rows[net.neighbours[slot]], net.n, 1, 1) > 0
        forwards = not forwards
    for j in range(more):  # The columns follow by symmetry.
        for i in range(some):
            a, b = few[i], many[j]
            growth = rows[a][b] - rows[b][a]
            rows[b][a] = rows[a][b]
            for end in (a, b):
                net.totals[end] += growth
                net.drift[2 * end + GROWN] += growth


@kernel
def delete_edge(net: Network, u: int, v: int) -> None:
    """Only pairs with one agent cut off from u and one cut off from v move apart."""
    rows, detour = net.distances, net.detours[slot_of(net, u, v)]
    detach(net, u, v)
    detach(net, v, u)
    few, many = net.queue, net.depth
    some, more = _cut_off(net, u, few), _cut_off(net, v, many)
    if some > more:
        few, some, many, more, u, v = many, more, few, some, v, u
    for i in range(some):  # For a start, ways that used the edge take its detour.
        row = rows[few[i]]
        to_u = row[u]
        for j in range(more):
            b = many[j]
            if row[b] == to_u + rows[u][b]:
                row[b] = min(row[b] + detour - 1, net.n)
    _mend_rows(net, few, some, many, more)
    keep_rows(net, u, v)
    revise_detours(net, u, v, False)


@inline
def needs_slots(net: Network, u: int, v: int) -> bool:
    """Whether adding uv could run out of slots."""
    return net.free_slot + 2 * (net.room[u] + net.room[v]) > net.slot_count


@kernel
def needs_width(net: Network, u: int, v: int) -> bool:
    """Whether a distance could outgrow the matrix's type once uv is deleted."""
    top = layout(net.distances)[1]
    return net.n >= top and 2 * farthest(net, u) + net.detours[slot_of(net, u, v)] >= top
