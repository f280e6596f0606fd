"""Passes over whole rows of the distance matrix, a block of lanes at a time.

Sums are gathered in the narrow lanes themselves, and emptied just before they could overflow.
"""

from .compiling import inline, kernel
from .lanes import filled, layout, least, load, minus, most, plus, store, total
from .state import NEAREST, ROW_U, ROW_V, SECOND, Array, Network, slots


@inline
def _span(row: Array, n: int, largest_term: int) -> int:
    """How many columns the lanes can sum without overflow."""
    step, top = layout(row)
    return n if (n + step) * largest_term <= step * top else step * (top // largest_term)


@inline
def savings(row_u: Array, row_v: Array, n: int, apart: int) -> tuple[int, int]:
    """The distance that a new edge uv saves u, and saves v."""
    span, one = _span(row_u, n, apart - 1), filled(row_u, 1)
    for_u = for_v = at = 0
    while at < n:
        sum_u = sum_v = filled(row_u, 0)
        stop = min(at + span, n)
        while at < stop:
            from_u, from_v = load(row_u, at), load(row_v, at)
            sum_u = plus(sum_u, minus(minus(from_u, from_v), one))
            sum_v = plus(sum_v, minus(minus(from_v, from_u), one))
            at += layout(row_u)[0]
        for_u += total(sum_u)
        for_v += total(sum_v)
    return for_u, for_v


@inline
def excess(row: Array, other: Array, n: int, largest_term: int) -> int:
    """The sum of max(0, row - other)."""
    span = _span(row, n, largest_term)
    result = at = 0
    while at < n:
        gathered = filled(row, 0)
        stop = min(at + span, n)
        while at < stop:
            gathered = plus(gathered, minus(load(row, at), load(other, at)))
            at += layout(row)[0]
        result += total(gathered)
    return result


@inline
def shorten(row: Array, via: Array, n: int, reach: int, largest_term: int) -> int:
    """Lower a row to `reach` + `via` where that is less; return how much its sum fell."""
    span, offset = _span(row, n, largest_term), filled(row, reach)
    result = at = 0
    while at < n:
        gathered = filled(row, 0)
        stop = min(at + span, n)
        while at < stop:
            old = load(row, at)
            fall = minus(old, plus(load(via, at), offset))
            store(row, at, minus(old, fall))
            gathered = plus(gathered, fall)
            at += layout(row)[0]
        result += total(gathered)
    return result


@kernel
def keep_rows(net: Network, u: int, v: int) -> None:
    """Copy the rows of u and v to ROW_U and ROW_V."""
    rows, n = net.distances, net.n
    for at in range(0, n, layout(rows)[0]):
        store(rows[n + ROW_U], at, load(rows[u], at))
        store(rows[n + ROW_V], at, load(rows[v], at))


@kernel
def two_nearest(net: Network, u: int) -> None:
    """Put each agent's distance from u's nearest neighbour in NEAREST, the next in SECOND."""
    rows, n = net.distances, net.n
    step, top = layout(rows)
    for at in range(0, n, step):
        nearest = second = filled(rows, top)
        for slot in slots(net, u):
            block = load(rows[net.neighbours[slot]], at)
            second = least(second, most(nearest, block))
            nearest = least(nearest, block)
        store(rows[n + NEAREST], at, nearest)
        store(rows[n + SECOND], at, second)
