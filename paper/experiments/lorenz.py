"""The cycles that explain Lorenz's x from noisy x and z."""

from dataclasses import replace
from typing import Any

from matplotlib.figure import Figure

import lagweave as lw
from paper import measures, published
from paper.figures import CRITERIA, look, panels
from paper.forms import X, ranked
from paper.report import Report, table
from paper.runner import Runner
from paper.simulation import Simulation

_SIMULATION = Simulation("lorenz", 10_000, noise=0.1)
_OPTIONS: dict[str, Any] = {"target": X, "candidates": (0, 2), "max_lag": 25, "horizon": 5}
_CYCLES = 10


def cycles(runner: Runner) -> Report:
    rows = []
    for criterion, symbol in CRITERIA.items():
        records = runner.each(_SIMULATION, measures.embedding, criterion=criterion, **_OPTIONS)
        counts = ranked(record["form"] for record in records)
        ours = "<br>".join(f"`{form}` {100 * n / len(records):.0f}" for form, n in counts)
        rows.append([symbol, f"`{published.LORENZ[criterion]}`", ours])
    return Report(
        [table(["Criterion", "Paper, one realisation", "Ours"], rows)],
        figure=_figure(replace(runner, realisations=1)),
        caption="Every candidate's score in each cycle, and the winners' over ten cycles",
    )


def _figure(first: Runner) -> Figure:
    data = lw.TimeSeries(_SIMULATION.realisations(1, first.seed)[0], names=("x", "y", "z"))
    figure, axes = panels(2, 2, height=3.3, height_ratios=(3, 2))
    figure.set_figwidth(11)
    for column, (criterion, symbol) in enumerate(CRITERIA.items()):
        options: dict[str, Any] = _OPTIONS | {"criterion": criterion}
        lw.plot.cycles(lw.embed(data, threads=first.threads, **options), ax=axes[column])
        axes[column].set_title(f"Scores under {symbol}")
        (record,) = first.each(_SIMULATION, measures.winning_scores, cycles=_CYCLES, **options)
        numbers = range(1, _CYCLES + 1)
        axes[2 + column].plot(numbers, record["scores"], **look(column))
        axes[2 + column].set(xlabel="cycle", xticks=numbers, ylabel=f"winner's {symbol} (nats)")
    return figure
