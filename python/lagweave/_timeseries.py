"""A recording in memory."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Annotation(NamedTuple):
    """An event marked in a recording, in the recording's time unit from its first sample."""

    onset: float
    duration: float
    text: str


@dataclass(frozen=True, eq=False)
class TimeSeries:
    """Named series on a common, even time axis."""

    values: NDArray[np.float64]
    """Shape (time, variable). NaN marks a missing value."""
    names: tuple[str, ...]
    sampling_rate: float | None = None
    """Samples per `time_unit`, where known."""
    time_unit: str | None = None
    """For instance "s" or "d"."""
    trial_lengths: tuple[int, ...] | None = None
    """The rows of each trial, where `values` holds several, stacked."""
    annotations: tuple[Annotation, ...] = ()
    notices: tuple[str, ...] = ()
    """What the reader left out, reordered or assumed."""
