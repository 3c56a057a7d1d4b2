"""Showing a result's warnings to the caller."""

import warnings
from collections.abc import Iterable

from lagweave._errors import LagweaveWarning


def warn(messages: Iterable[str], *, depth: int = 0) -> None:
    """Warn at the line that called the analysis, which is `depth` calls above this one's caller."""
    for message in messages:
        warnings.warn(message, LagweaveWarning, stacklevel=3 + depth)
