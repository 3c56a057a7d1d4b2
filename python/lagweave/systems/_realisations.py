"""Random streams and array layout, shared by the simulators."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lagweave.systems._arguments import whole_number

Array: TypeAlias = NDArray[np.float64]
Seed: TypeAlias = int | np.random.Generator
State: TypeAlias = Sequence[Any]
"""One entry a variable: a float for a lone realisation, or else an array over realisations."""

# Separate families of streams, so that observational noise drawn with a system's own seed does
# not repeat that system's innovations.
DYNAMICS, OBSERVATION = 0, 1


def random_streams(
    rng: Seed, realisations: int | None, *, family: int = DYNAMICS
) -> list[np.random.Generator]:
    """One independent generator for each realisation."""
    count = 1 if realisations is None else whole_number("realisations", realisations)
    if isinstance(rng, np.random.Generator):
        seed = int(rng.integers(2**63))
    else:
        seed = whole_number("rng", rng, least=0)
    return [
        np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(family, index)))
        for index in range(count)
    ]


def as_state(values: Array) -> State:
    """Split (realisation, variable) by variable.

    A lone realisation becomes plain floats, which round exactly as arrays do and step about ten
    times as fast as arrays of one element.
    """
    if len(values) == 1:
        return [float(value) for value in values[0]]
    return list(values.T.copy())


def as_result(values: Array, realisations: int | None) -> Array:
    """Copy (realisation, time, variable) out, without the first axis unless it was asked for."""
    return np.array(values[0] if realisations is None else values, order="C")


def exp(values: Array) -> Array:
    """NumPy's own rounds otherwise with AVX-512, and chaos would make that another series."""
    return np.reshape([math.exp(value) for value in values.ravel().tolist()], values.shape)
