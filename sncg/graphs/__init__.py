"""Networks to start from, and the paper's constructions."""

from ._constructions import fan
from ._starts import STARTS, erdos_renyi, largest_component, random_tree, start, uniform_tree

__all__ = [
    "STARTS",
    "erdos_renyi",
    "fan",
    "largest_component",
    "random_tree",
    "start",
    "uniform_tree",
]
