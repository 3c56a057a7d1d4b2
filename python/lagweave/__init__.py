"""Which time series drives which, and at what lags."""

from lagweave._errors import (
    FileError,
    InputError,
    LagweaveError,
    LagweaveWarning,
    MissingExtraError,
)
from lagweave._timeseries import TimeSeries

__all__ = [
    "FileError",
    "InputError",
    "LagweaveError",
    "LagweaveWarning",
    "MissingExtraError",
    "TimeSeries",
]
