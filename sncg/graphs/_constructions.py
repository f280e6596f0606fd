"""The graphs of the paper's proofs. Each node has a `pos` that shows the structure."""

import math

import networkx as nx

from .._checks import whole_number


def fan(n: int) -> nx.Graph:
    """Triangles that share agent 0. For even n, the last agent joins 0 and one of the pairs.

    >>> sorted(fan(5).edges)
    [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (3, 4)]
    """
    graph = nx.star_graph(whole_number("n", n, 1) - 1)
    graph.add_edges_from((u, u + 1) for u in range(1, n - 1, 2))
    if n % 2 == 0 and n > 2:
        graph.add_edge(n - 2, n - 1)
    graph.nodes[0]["pos"] = (0.0, 0.0)
    for u in range(1, n):
        angle = 2 * math.pi * u / (n - 1)
        graph.nodes[u]["pos"] = (math.cos(angle), math.sin(angle))
    return graph
