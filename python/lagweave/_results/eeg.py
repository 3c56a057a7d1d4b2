"""The result of `eeg`."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from lagweave._results.coupling import LEVEL
from lagweave._results.track import Track
from lagweave._results.wording import aligned


@dataclass(frozen=True, repr=False)
class EegTrack(Track):
    """A track of pairs of EEG channels, each both ways.

    In `to_frame`, `own` and `opposite` count the components from the target and from the source.
    """

    labels: tuple[str, ...]
    """The recording's label for each of `names`."""
    neighbours: tuple[tuple[str, ...], ...]
    """For each of `names`, the electrodes whose mean was subtracted, if any."""
    analysis_rate: float
    """The samples per second after resampling. Lags and delays count these samples."""

    _kind = "eeg"
    _plots: ClassVar[tuple[str, ...]] = ("eeg", "track")
    _headings: ClassVar[dict[str, str]] = {"own_components": "own", "source_components": "opposite"}

    def _heading(self) -> str:
        derivation = "Hjorth Laplacian" if any(self.neighbours) else "Channels as recorded"
        return f"{derivation} at {self.analysis_rate:.4g} Hz, in {super()._heading()}"

    def _rows(self) -> list[list[str]]:
        """A heading, and each pair's measures over the windows."""
        measures = [
            self._values(name).T for name in ("own_components", "source_components", "r", "s")
        ]
        rows = [["channel", "from", "own components", "opposite chosen in", "mean R", "mean S"]]
        for (source, target), *columns in zip(self._pairs(), *measures, strict=True):
            own, opposite, r, s = (column[~np.isnan(column)] for column in columns)
            if not len(own):
                rows.append([target, source, "failed", "", "", ""])
                continue
            spread = f"{own.mean():.1f} ({own.min():.0f} to {own.max():.0f})"
            chosen = f"{np.count_nonzero(opposite)} of {len(own)}"
            rows.append([target, source, spread, chosen, f"{r.mean():.3f}", f"{s.mean():.3f}"])
        if significant := self._significant():
            cells = [f"p <= {LEVEL} in", *map(str, significant.values())]
            return [[*row, cell] for row, cell in zip(rows, cells, strict=True)]
        return rows

    def _summary(self) -> list[str]:
        return [self._heading(), *aligned(self._rows()), *self._caveat()]

    def _is_consistent(self) -> bool:
        return (
            super()._is_consistent()
            and self.pairs is not None
            and len(self.names) == len(self.labels) == len(self.neighbours)
            and self.analysis_rate > 0
        )
