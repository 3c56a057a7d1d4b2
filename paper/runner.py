"""Applying a measure to many realisations, with progress, skipping those already done."""

import sys
import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from tqdm import tqdm

import lagweave as lw
from paper.cache import Cache, Record
from paper.simulation import Simulation


@dataclass
class Runner:
    folder: Path
    """Where finished realisations are kept."""
    realisations: int
    seed: int = 0
    threads: int | None = None
    warned: Counter[str] = field(default_factory=Counter)
    """How often lagweave gave each warning, in cached realisations too."""

    def each(
        self, simulation: Simulation, measure: Callable[..., Record], **options: Any
    ) -> list[Record]:
        """`measure(data, **options)` of every realisation."""
        settings = {
            "lagweave": lw.__version__,
            "simulation": asdict(simulation),
            "seed": self.seed,
            "measure": measure.__name__,
            "options": options,
        }
        cache = Cache(self.folder, settings)
        records = cache.load()[: self.realisations]
        if len(records) < self.realisations:
            data = simulation.realisations(self.realisations, self.seed)
            with self._progress(f"{simulation}: {measure.__name__}", len(records)) as bar:
                for index in range(len(records), self.realisations):
                    shared = {"rng": index, "threads": self.threads, "progress": False}
                    records.append(_with_warnings(measure, data[index], **options, **shared))
                    cache.save(records)
                    bar.update()
        self.warned.update(message for record in records for message in record["warnings"])
        return records

    def _progress(self, label: str, done: int) -> "tqdm[Any]":
        """A bar on a terminal, and otherwise one line."""
        on_terminal = sys.stderr.isatty()
        if not on_terminal:
            print(f"  {label}, realisations {done + 1} to {self.realisations}", file=sys.stderr)
        return tqdm(
            desc=label, initial=done, total=self.realisations, leave=False, disable=not on_terminal
        )


def _with_warnings(measure: Callable[..., Record], data: Any, **options: Any) -> Record:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", lw.LagweaveWarning)
        record = measure(data, **options)
    return record | {"warnings": [str(warning.message) for warning in caught]}
