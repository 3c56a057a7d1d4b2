"""The paper's procedure for a pair: embed every realisation, then measure the commonest form."""

from dataclasses import dataclass
from statistics import fmean
from typing import Any

from paper import measures
from paper.forms import Y, ranked
from paper.runner import Runner
from paper.simulation import Simulation


@dataclass(frozen=True)
class Strength:
    """Means over the realisations, named as in `lw.Coupling`."""

    r: float
    s: float
    error: float
    reduced_error: float


@dataclass(frozen=True)
class Study:
    simulation: Simulation
    target: int = Y
    criterion: str = "cmi"
    max_lag: int = 5
    horizon: int | str = 1

    @property
    def options(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "simulation"}

    def forms(self, runner: Runner) -> list[str]:
        """The embedding of each realisation."""
        records = runner.each(self.simulation, measures.embedding, **self.options)
        return [record["form"] for record in records]

    def commonest(self, runner: Runner) -> str:
        return ranked(self.forms(runner))[0][0]

    def strength(self, runner: Runner, form: str | None = None) -> Strength:
        """The other series' effect on the target, in one form: by default the commonest."""
        form = form or self.commonest(runner)
        records = runner.each(self.simulation, measures.strength, form=form, **self.options)
        names = ("r", "s", "error", "reduced_error")
        return Strength(*(fmean(record[name] for record in records) for name in names))
