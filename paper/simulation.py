"""A simulated system, described by plain values so that it can be part of a cache's key."""

import json
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import lagweave as lw

Array: TypeAlias = NDArray[np.float64]

# Integrating a flow takes seconds, and four experiments share its seven couplings.
_REMEMBERED = 8
_recent: dict[str, Array] = {}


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
        clean = _simulate(self.system, self.n, self.parameters, count, seed)
        return lw.systems.add_noise(clean, self.noise, rng=seed) if self.noise else clean

    def __str__(self) -> str:
        shown = {"n": self.n, **self.parameters, "noise": self.noise}
        # A correlation matrix would fill the line.
        brief = [f"{name}={value}" for name, value in shown.items() if len(str(value)) < 20]
        return " ".join([self.system, *brief])


def _simulate(system: str, n: int, parameters: dict[str, Any], count: int, seed: int) -> Array:
    key = json.dumps([system, n, parameters, seed])
    if len(_recent.get(key, ())) < count:
        _recent[key] = getattr(lw.systems, system)(n, **parameters, realisations=count, rng=seed)
    if len(_recent) > _REMEMBERED:
        del _recent[next(iter(_recent))]
    return _recent[key][:count]
