"""A simulated system, described by plain values so that it can be part of a cache's key."""

import json
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import lagweave as lw

Array: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Simulation:
    system: str
    """The name of a function in `lw.systems`."""
    n: int
    parameters: dict[str, Any] = field(default_factory=dict)
    noise: float = 0.0
    """Observational noise, as a share of each variable's standard deviation."""

    def realisations(self, count: int, seed: int) -> Array:
        """(realisation, time, variable). A larger count leaves the earlier ones unchanged."""
        clean = _simulate(self.system, self.n, json.dumps(self.parameters), count, seed)
        return lw.systems.add_noise(clean, self.noise, rng=seed) if self.noise else clean

    def __str__(self) -> str:
        shown = {"n": self.n, **self.parameters, "noise": self.noise}
        # A correlation matrix would fill the line.
        brief = [f"{name}={value}" for name, value in shown.items() if len(str(value)) < 20]
        return " ".join([self.system, *brief])


# Integrating a flow takes seconds, and four experiments share its seven couplings.
@lru_cache(maxsize=8)
def _simulate(system: str, n: int, parameters: str, count: int, seed: int) -> Array:
    simulator = getattr(lw.systems, system)
    return np.asarray(simulator(n, **json.loads(parameters), realisations=count, rng=seed))
