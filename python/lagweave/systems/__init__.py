"""Simulated systems whose true coupling is known.

Every simulator takes the number of samples `n` and returns a float64 array (time, variable),
or (realisation, time, variable) with `realisations=`. Transients are already dropped. In a
one-way pair, column 0 drives column 1.

`rng` is a seed or a `numpy.random.Generator`. Each realisation has its own random stream, so
asking for more realisations leaves the earlier ones unchanged.

Each network has a `*_graph` function that gives its direct links as a boolean
[source, target] matrix with a zero diagonal, the layout of a network's `adjacency`.

Examples:
    >>> import lagweave as lw
    >>> lw.systems.driven_henon(1000, coupling=0.3).shape
    (1000, 2)
    >>> lw.systems.var5(512, realisations=10, rng=1).shape
    (10, 512, 5)
"""

from lagweave.systems._autoregressive import (
    linear_pair,
    linear_pair_order_two,
    nlvar3,
    nlvar3_graph,
    var5,
    var5_graph,
)
from lagweave.systems._flows import lorenz, rossler_lorenz
from lagweave.systems._gaussians import correlated_gaussians, gaussian_information
from lagweave.systems._henon import driven_henon, henon_chain, henon_chain_graph, two_way_henon
from lagweave.systems._mackey_glass import mackey_glass
from lagweave.systems._noise import add_noise

__all__ = [
    "add_noise",
    "correlated_gaussians",
    "driven_henon",
    "gaussian_information",
    "henon_chain",
    "henon_chain_graph",
    "linear_pair",
    "linear_pair_order_two",
    "lorenz",
    "mackey_glass",
    "nlvar3",
    "nlvar3_graph",
    "rossler_lorenz",
    "two_way_henon",
    "var5",
    "var5_graph",
]
