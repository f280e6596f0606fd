"""Network games at blackboard sizes: the classic ones, ours, and any payoff function.

>>> stable = coauthor().equilibria(6)
>>> [graph.size() for graph in stable], coauthor().optima(6)[0].size()
([7, 15], 3)
"""

from ._classics import bilateral, coauthor, connections, social, unilateral
from ._game import Game

__all__ = ["Game", "bilateral", "coauthor", "connections", "social", "unilateral"]
