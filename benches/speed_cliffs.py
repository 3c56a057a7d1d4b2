"""Inputs off the main workloads, each beside an ordinary one, to expose any sudden slowdown."""

import os
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from report import figure, print_table, usable_cores
from timing import Effort, timed
from workloads import EMBEDDINGS, Workload, heavy_tailed_pair

import lagweave as lw
from lagweave import systems

# A fixed number of cycles gives a case and its baseline the same estimates to compute.
CYCLES = 4


@dataclass(frozen=True)
class Cliff:
    title: str
    seconds: float
    baseline: str
    baseline_seconds: float


def check_cliffs(effort: Effort) -> list[Cliff]:
    recording = Path(os.environ.get("LAGWEAVE_TEST_DATA", "")) / "eeg" / "seizure.edf"
    has_recording = bool(os.environ.get("LAGWEAVE_TEST_DATA")) and recording.exists()
    pairs = [*_neighbour_counts(), *_heavy_tails(), *(_ties(recording) if has_recording else ())]
    cliffs = [
        Cliff(case.title, _seconds(case, effort), baseline.title, _seconds(baseline, effort))
        for case, baseline in pairs
    ]
    cliffs.append(_wide_network(effort))
    print_table(
        f"Off the main workloads, on {usable_cores()} cores (embeddings run {CYCLES} cycles)",
        ["Case", "Time, s", "Baseline", "Its time, s", "Case / baseline"],
        (
            [
                cliff.title,
                figure(cliff.seconds),
                cliff.baseline,
                figure(cliff.baseline_seconds),
                figure(cliff.seconds / cliff.baseline_seconds),
            ]
            for cliff in cliffs
        ),
    )
    if not has_recording:
        print("\nSkipped tied data: set LAGWEAVE_TEST_DATA to a folder with eeg/seizure.edf.")
    return cliffs


def _seconds(workload: Workload, effort: Effort) -> float:
    workload.data()
    with warnings.catch_warnings():
        # Heavy tails rightly warn of outliers.
        warnings.simplefilter("ignore", lw.LagweaveWarning)
        return timed(partial(workload.embed, stop=lw.Fixed(CYCLES)), effort.budget).seconds


def _neighbour_counts() -> Iterator[tuple[Workload, Workload]]:
    for usual in (EMBEDDINGS["henon"], EMBEDDINGS["rossler-lorenz"]):
        for k in (4, 30, 300):
            case = replace(usual, title=f"{usual.title}, k = {k}", options={"k": k})
            yield case, replace(usual, title="k = 10")


def _heavy_tails() -> Iterator[tuple[Workload, Workload]]:
    gaussian = replace(EMBEDDINGS["linear"], title="Gaussian noise")
    for name, degrees_of_freedom in (("Student t(3)", 3), ("Cauchy", 1)):
        simulate = partial(heavy_tailed_pair, len(gaussian.data()), degrees_of_freedom)
        yield replace(gaussian, title=f"Linear, L = 20, {name} noise", simulate=simulate), gaussian


def _ties(path: Path) -> Iterator[tuple[Workload, Workload]]:
    recording = lw.read(path)
    channels = recording.values[:, [recording.names.index(name) for name in ("C3", "C4")]]
    for tied in (channels[:3000], channels):
        levels = [np.unique(channel) for channel in tied.T]
        quantum = [np.diff(values).min() for values in levels]
        untied = tied + quantum * np.random.default_rng(0).uniform(-0.5, 0.5, tied.shape)
        title = f"EEG, N = {len(tied):,}, {min(map(len, levels))} distinct values, L = 20"
        yield Workload(title, tied.copy, 20), Workload("The same, jittered", untied.copy, 20)


def _wide_network(effort: Effort) -> Cliff:
    wide, narrow = (100, 25) if effort.largest_cases else (20, 5)

    def seconds(series: int) -> float:
        data = systems.henon_chain(2000, series=series)
        return timed(partial(lw.network, data, max_lag=4, progress=False), effort.budget).seconds

    return Cliff(
        f"Network of {wide} Hénon maps, N = 2,000, L = 4",
        seconds(wide),
        f"{narrow} maps: 1/{(wide // narrow) ** 2} of the candidates",
        seconds(narrow),
    )
