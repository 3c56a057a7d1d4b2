"""Wall-clock timing with repeats."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

Result = TypeVar("Result")


@dataclass(frozen=True)
class Timed(Generic[Result]):
    seconds: float
    result: Result


def timed(call: Callable[[], Result], budget: float = 0.0) -> Timed[Result]:
    """The median time of as many calls as start within `budget` seconds, and at least one.

    Where there are several, the first is dropped as warm-up.
    """
    times: list[float] = []
    while not times or sum(times) < budget:
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
    return Timed(statistics.median(times[1:] or times), result)


@dataclass(frozen=True)
class Effort:
    """How much measuring a run does."""

    budget: float
    """Seconds spent repeating each timed call."""
    candidates_a_cycle: int
    """How many of each cycle's candidates the peers are timed on."""
    largest_cases: bool


FULL = Effort(budget=1.0, candidates_a_cycle=5, largest_cases=True)
QUICK = Effort(budget=0.1, candidates_a_cycle=1, largest_cases=False)


@dataclass(frozen=True)
class Paired:
    ratio: float
    seconds: tuple[float, float]


def paired(first: Callable[[], object], second: Callable[[], object], budget: float) -> Paired:
    """How many times as long `first` takes as `second`: the median over alternating turns.

    A shared machine's speed drifts, and neighbours in time drift together.
    """
    turns: list[tuple[float, float]] = []
    start = time.perf_counter()
    while len(turns) < 3 or time.perf_counter() - start < 6 * budget:
        long = timed(first).seconds
        turns.append((long, timed(second, long / 4).seconds))
    longs, shorts = zip(*turns, strict=True)
    ratio = statistics.median(long / short for long, short in turns)
    return Paired(ratio, (statistics.median(longs), statistics.median(shorts)))
