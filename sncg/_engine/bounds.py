"""Upper bounds on the distance that a new edge saves, kept from earlier passes.

An edge uv saves u the sum of max(0, D[u,w] - 1 - D[v,w]). Since it was last worked out, that
sum has risen by at most what row u has grown and row v has shrunk. Each pair remembers the
bound of the one end that looked less likely to gain: side 0 is the agent, side 1 its partner.
"""

from .compiling import inline
from .state import Network

UNKNOWN = 2**30  # Above any saving, as n·n/2 is below it. An empty cell gives this bound.


@inline
def own_part(net: Network, u: int, side: int) -> int:
    """The part of a bound that is the same for all of u's partners."""
    return UNKNOWN + net.drift[2 * u + 1 - side]


@inline
def recall(net: Network, u: int, v: int) -> tuple[int, int]:
    """The remembered side, and the most that uv can save it, less `own_part`."""
    cell = net.credits[u][v]
    side = cell & 1
    return side, net.drift[2 * v + side] - (cell >> 1)


@inline
def remember(net: Network, u: int, v: int, side: int, saved: int) -> None:
    # A credit that is cut to fit its 31 bits only loosens the bound.
    credit = min(own_part(net, u, side) + net.drift[2 * v + side] - saved, 2**31 - 1)
    net.credits[u][v] = 2 * credit + side
    net.credits[v][u] = 2 * credit + 1 - side
