"""lagweave against itself: what surrogates, significance, length and threads cost."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from threading import Thread

import speed_child
from report import Goal, figure, notify, print_table, usable_cores
from timing import Effort, Paired, paired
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


def _ratio(title: str, times: Paired, goal: Goal) -> Cost:
    return Cost(title, times.ratio, " / ".join(f"{figure(s)} s" for s in times.seconds), goal)


def _surrogates(effort: Effort) -> Iterator[Cost]:
    workload = EMBEDDINGS["rossler-lorenz"]
    test = partial(lw.coupling, workload.data(), source=0, surrogates=40, **workload.settings())
    yield _ratio(
        "Rössler-Lorenz with 40 surrogates, in plain embeddings",
        paired(test, workload.embed, effort.budget),
        Goal(15, 6, at_most=True),
    )


def _significance(effort: Effort) -> Iterator[Cost]:
    network = partial(lw.network, systems.henon_chain(1024, series=25), max_lag=4, progress=False)
    rules = (partial(network, stop=stop) for stop in (lw.Significance(0.05), lw.Ratio(0.95)))
    yield _ratio(
        "A 25-series network under Significance, in networks under Ratio",
        paired(*rules, effort.budget),
        Goal(12, 5, at_most=True),
    )


def _growth(effort: Effort) -> Iterator[Cost]:
    sizes = (4096, 40_960, 409_600) if effort.largest_cases else (4096, 40_960)
    for short, long in pairwise(map(henon, sizes)):
        title = f"Time for ten times the data, Hénon, {len(short.data()):,} to {len(long.data()):,}"
        yield _ratio(
            title, paired(long.embed, short.embed, effort.budget), Goal(18, 12, at_most=True)
        )


def _threads(effort: Effort) -> Iterator[Cost]:
    if usable_cores() < 2:
        notify("Skipped two threads against one: this machine has one core.")
        return
    for workload in EMBEDDINGS.values():
        workload.data()
        one, two = (partial(workload.embed, threads=threads) for threads in (1, 2))
        title = f"Two threads against one, {workload.title}"
        cost = _ratio(title, paired(one, two, effort.budget), Goal(1.8, 1.95))
        # Cores that share a cache, or a host, may not give twice as much to any program.
        ceiling = 2 / paired(partial(_side_by_side, one), one, effort.budget).ratio
        yield replace(cost, detail=f"{cost.detail}; two separate runs gain {figure(ceiling)}")


def _side_by_side(call: Callable[[], object]) -> None:
    other = Thread(target=call)
    other.start()
    call()
    other.join()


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
