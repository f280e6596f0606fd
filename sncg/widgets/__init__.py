"""Live panels for Jupyter: the explorer, and one for each notebook."""

from ._experiments import (
    clustering,
    degrees,
    hierarchy,
    parameter_map,
    real_networks,
    settling,
    starting_networks,
)
from ._explorer import explore
from ._own import own_network
from ._theory import (
    anarchy_lower_bound,
    anarchy_upper_bound,
    bridges,
    diameter,
    existence,
    expensive_edges,
    improving_cycle,
    price_of_stability,
    social_optimum,
    the_game,
)

__all__ = [
    "anarchy_lower_bound",
    "anarchy_upper_bound",
    "bridges",
    "clustering",
    "degrees",
    "diameter",
    "existence",
    "expensive_edges",
    "explore",
    "hierarchy",
    "improving_cycle",
    "own_network",
    "parameter_map",
    "price_of_stability",
    "real_networks",
    "settling",
    "social_optimum",
    "starting_networks",
    "the_game",
]
