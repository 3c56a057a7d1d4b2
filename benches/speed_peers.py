"""lagweave beside its peers: equal answers first, then times."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import speed_child
from peers import Peer, warm_peers
from report import Goal, figure, notify, print_table
from timing import Effort, timed
from workloads import EMBEDDINGS, Estimate, Workload, candidate_estimate, gaussian_estimate

import lagweave as lw

# In nats. Single estimates differ only by rounding, and by the epsilon that tigramite takes off
# each radius. An embedding also dithers its series and snaps them to a grid, which moves a few
# neighbours across a radius.
ESTIMATE_TOLERANCE = 1e-6
EMBEDDING_TOLERANCE = 1e-3

EMBEDDING_GOALS = {
    "henon": Goal(70, 150),
    "linear": Goal(80, 200),
    "rossler-lorenz": Goal(170, 400),
    "mackey-glass": Goal(400, 1000),
    "henon-long": Goal(50, 150),
}
ESTIMATE_GOAL = Goal(5, 15)
# Samples, then the coordinates of x, y and z. The peers take minutes over the long ones.
SHORT_ESTIMATES = [
    (4096, *shape) for shape in [(1, 1, 0), (1, 1, 1), (2, 2, 0), (1, 1, 4), (4, 4, 0), (1, 1, 6)]
]
LONG_ESTIMATES = [(100_000, *shape) for shape in [(1, 1, 0), (1, 1, 1), (2, 2, 0), (1, 1, 6)]]


@dataclass(frozen=True)
class Agreement:
    title: str
    lagweave: float
    peers: dict[str, float]

    @property
    def agrees(self) -> bool:
        return all(abs(v - self.lagweave) <= ESTIMATE_TOLERANCE for v in self.peers.values())


@dataclass(frozen=True)
class Race:
    title: str
    estimates: int
    seconds: float
    peer_seconds: dict[str, float]
    difference: float
    """The largest gap between a peer's estimate and lagweave's, in nats."""
    tolerance: float
    goal: Goal
    other_simd_seconds: dict[str, float] = field(default_factory=dict)

    @property
    def agrees(self) -> bool:
        return self.difference <= self.tolerance

    def speed_up(self, seconds: float) -> float:
        return min(self.peer_seconds.values()) / seconds


def check_agreement() -> list[Agreement]:
    cases = [(gaussian_estimate(1000, *shape), "Gaussian") for _, *shape in SHORT_ESTIMATES]
    cases += [
        (candidate_estimate(EMBEDDINGS["henon"], (0, 0), [(1, 0), (1, 1)]), "Hénon"),
        (candidate_estimate(EMBEDDINGS["rossler-lorenz"], (0, 2), [(1, 0)]), "Rössler-Lorenz"),
    ]
    checks = [
        Agreement(
            f"{source}, {estimate.title()}, k = {k}",
            estimate.by_lagweave(k),
            {name: peer.prepare(estimate, k)() for name, peer in warm_peers().items()},
        )
        for estimate, source in cases
        for k in (4, 10)
    ]
    print_table(
        f"Equal estimates, in nats, within {ESTIMATE_TOLERANCE:g}",
        ["Estimate", "lagweave", *(f"{name} - lagweave" for name in warm_peers()), "Verdict"],
        (
            [
                check.title,
                f"{check.lagweave:.6f}",
                *(f"{value - check.lagweave:.0e}" for value in check.peers.values()),
                "met" if check.agrees else "MISSED",
            ]
            for check in checks
        ),
    )
    return checks


def race_embeddings(effort: Effort, other_simd: list[str]) -> list[Race]:
    races = [_race_embedding(key, effort, other_simd) for key in EMBEDDINGS]
    _print_races("Whole embeddings", races)
    print(
        f"\nA peer's time for a cycle is scaled up from {effort.candidates_a_cycle} of its "
        "candidates, evenly spaced."
    )
    return races


def race_estimates(effort: Effort, other_simd: list[str]) -> list[Race]:
    sizes = SHORT_ESTIMATES + (LONG_ESTIMATES if effort.largest_cases else LONG_ESTIMATES[:1])
    races = [_race_estimate(gaussian_estimate(*size), effort, other_simd) for size in sizes]
    _print_races("One estimate", races)
    return races


def _race_embedding(key: str, effort: Effort, other_simd: list[str]) -> Race:
    workload = EMBEDDINGS[key]
    notify(workload.title)
    workload.embed()
    ours = timed(workload.embed, effort.budget)
    samples = list(_sampled_scores(workload, ours.result, effort.candidates_a_cycle))
    replays = {name: _replay(peer, samples) for name, peer in warm_peers().items()}
    return Race(
        workload.title,
        sum(len(cycle.candidates) for cycle in ours.result.cycles),
        ours.seconds,
        {name: seconds for name, (seconds, _) in replays.items()},
        float(np.max([difference for _, difference in replays.values()])),
        EMBEDDING_TOLERANCE,
        EMBEDDING_GOALS[key],
        {simd: speed_child.embedding_seconds(key, simd, effort.budget) for simd in other_simd},
    )


@dataclass(frozen=True)
class _Sample:
    estimate: Estimate
    score: float
    stands_for: float
    """The number of candidates in its cycle, over the number sampled."""


def _sampled_scores(workload: Workload, embedding: lw.Embedding, count: int) -> Iterator[_Sample]:
    for done, cycle in enumerate(embedding.cycles):
        chosen = list(embedding.components[:done])
        total = len(cycle.candidates)
        indices = sorted({int((part + 0.5) * total / count) for part in range(count)})
        for index in indices:
            estimate = candidate_estimate(workload, cycle.candidates[index], chosen)
            yield _Sample(estimate, cycle.scores[index], total / len(indices))


def _replay(peer: Peer, samples: list[_Sample]) -> tuple[float, float]:
    """The peer's time for the whole embedding, and its largest difference from our scores."""
    runs = [(timed(peer.prepare(sample.estimate)), sample) for sample in samples]
    seconds = sum(run.seconds * sample.stands_for for run, sample in runs)
    return seconds, float(np.max([abs(run.result - sample.score) for run, sample in runs]))


def _race_estimate(estimate: Estimate, effort: Effort, other_simd: list[str]) -> Race:
    notify(estimate.title())
    ours = timed(estimate.by_lagweave, effort.budget)
    theirs = {
        name: timed(peer.prepare(estimate), effort.budget) for name, peer in warm_peers().items()
    }
    return Race(
        estimate.title(),
        1,
        ours.seconds,
        {name: run.seconds for name, run in theirs.items()},
        float(np.max([abs(run.result - ours.result) for run in theirs.values()])),
        ESTIMATE_TOLERANCE,
        ESTIMATE_GOAL,
        {simd: speed_child.estimate_seconds(estimate, simd, effort.budget) for simd in other_simd},
    )


def _print_races(title: str, races: list[Race]) -> None:
    rows = [_cells(race) for race in races]
    print_table(title, list(rows[0]), [list(row.values()) for row in rows])


def _cells(race: Race) -> dict[str, str]:
    speed_up = race.speed_up(race.seconds)
    return {
        "Workload": race.title,
        **({"Estimates": str(race.estimates)} if race.estimates > 1 else {}),
        "lagweave, s": figure(race.seconds),
        **{f"{name}, s": figure(seconds) for name, seconds in race.peer_seconds.items()},
        "Largest difference, nats": f"{race.difference:.0e}",
        "Times the faster peer": figure(speed_up),
        **{f"With {simd}": figure(race.speed_up(s)) for simd, s in race.other_simd_seconds.items()},
        "Must / aim": race.goal.describe(),
        "Verdict": race.goal.verdict(speed_up) if race.agrees else "ANSWERS DIFFER",
    }
