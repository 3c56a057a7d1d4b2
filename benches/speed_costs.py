"""lagweave against itself: what surrogates, significance, length and threads cost."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import speed_child
from report import Goal, figure, notify, print_table, usable_cores
from timing import Effort, timed
from workloads import EMBEDDINGS, henon

import lagweave as lw
from lagweave import systems


@dataclass(frozen=True)
class Cost:
    title: str
    value: float
    detail: str
    goal: Goal


def measure_costs(effort: Effort) -> list[Cost]:
    costs = []
    for measure in (_surrogates, _significance, _growth, _threads, _memory):
        for cost in measure(effort):
            notify(f"{cost.title}: {figure(cost.value)}")
            costs.append(cost)
    print_table(
        "Our own costs",
        ["Cost", "Measured", "From", "Must / aim", "Verdict"],
        (
            [c.title, figure(c.value), c.detail, c.goal.describe(), c.goal.verdict(c.value)]
            for c in costs
        ),
    )
    return costs


def _ratio(title: str, seconds: float, unit_seconds: float, goal: Goal) -> Cost:
    detail = f"{figure(seconds)} s / {figure(unit_seconds)} s"
    return Cost(title, seconds / unit_seconds, detail, goal)


def _surrogates(effort: Effort) -> Iterator[Cost]:
    workload = EMBEDDINGS["rossler-lorenz"]
    test = partial(lw.coupling, workload.data(), source=0, surrogates=40, **workload.settings())
    yield _ratio(
        "Rössler-Lorenz with 40 surrogates, in plain embeddings",
        timed(test, effort.budget).seconds,
        timed(workload.embed, effort.budget).seconds,
        Goal(15, 6, at_most=True),
    )


def _significance(effort: Effort) -> Iterator[Cost]:
    network = partial(lw.network, systems.henon_chain(1024, series=25), max_lag=4, progress=False)
    yield _ratio(
        "A 25-series network under Significance, in networks under Ratio",
        timed(partial(network, stop=lw.Significance(0.05)), effort.budget).seconds,
        timed(partial(network, stop=lw.Ratio(0.95)), effort.budget).seconds,
        Goal(12, 5, at_most=True),
    )


def _growth(effort: Effort) -> Iterator[Cost]:
    seconds = {}
    for n in (4096, 40_960, 409_600) if effort.largest_cases else (4096, 40_960):
        workload = henon(n)
        workload.data()
        seconds[n] = timed(workload.embed, effort.budget).seconds
    for short, long in pairwise(seconds):
        title = f"Time for ten times the data, Hénon, {short:,} to {long:,}"
        yield _ratio(title, seconds[long], seconds[short], Goal(18, 12, at_most=True))


def _threads(effort: Effort) -> Iterator[Cost]:
    if usable_cores() < 2:
        notify("Skipped two threads against one: this machine has one core.")
        return
    for workload in EMBEDDINGS.values():
        workload.data()
        one, two = (timed(partial(workload.embed, threads=t), effort.budget) for t in (1, 2))
        title = f"Two threads against one, {workload.title}"
        yield _ratio(title, one.seconds, two.seconds, Goal(1.8, 1.95))


def _memory(effort: Effort) -> Iterator[Cost]:
    if sys.platform == "win32" or not effort.largest_cases:
        notify("Skipped peak memory: it needs a full run, on Linux or macOS.")
        return
    yield Cost(
        "Peak memory in MB, 1,000,000 samples of 2 series, L = 5",
        speed_child.peak_megabytes(henon(1_000_000)),
        "the whole process",
        Goal(1000, 300, at_most=True),
    )
