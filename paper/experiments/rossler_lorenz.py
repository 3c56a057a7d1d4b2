"""A Rössler system that drives a Lorenz system."""

from dataclasses import replace
from functools import partial
from statistics import fmean

import numpy as np

from paper import measures, published
from paper.experiments.one_way import one_way_report
from paper.figures import look, panels
from paper.forms import X, Y, count_from
from paper.report import Report, table
from paper.runner import Runner
from paper.simulation import Array, Simulation
from paper.study import Study

_COUPLINGS = tuple(published.ROSSLER_LORENZ)
_THRESHOLDS = tuple(hundredths / 100 for hundredths in range(90, 100))
_LENGTHS = (512, 2048, 8192)
_SURROGATES = 40


def study(coupling: float, noise: float = 0.0, n: int = 4096) -> Study:
    simulation = Simulation("rossler_lorenz", n, {"coupling": coupling}, noise)
    return Study(simulation, max_lag=15, horizon=3)


def clean(runner: Runner) -> Report:
    return one_way_report(runner, study, published.ROSSLER_LORENZ)


def noisy(runner: Runner) -> Report:
    report = one_way_report(runner, partial(study, noise=0.2), published.NOISY_ROSSLER_LORENZ)
    reverse = replace(study(3.0, noise=0.2), target=X)
    false_link = (
        f"At C = 3 under I1, S of y on x is {reverse.strength(runner).s:.2f} "
        f"(paper: {published.SYNCHRONISED_REVERSE_S})."
    )
    return replace(report, blocks=[*report.blocks, false_link])


def thresholds(runner: Runner) -> Report:
    """R against the threshold A and the length N."""
    figure, axes = panels(1, 3, sharey=True)
    rows = []
    for ax, coupling in zip(axes, (0.0, 0.5, 1.0), strict=True):
        for index, n in enumerate(_LENGTHS):
            forward, reverse = (_r_by_threshold(runner, coupling, n, target) for target in (Y, X))
            low, median, high = np.percentile(forward, [2.5, 50, 97.5], axis=0)
            ax.fill_between(_THRESHOLDS, low, high, color=look(index)["color"], alpha=0.17, lw=0)
            ax.plot(_THRESHOLDS, median, label=f"N = {n}", **look(index))
            first = next((a for a, r in zip(_THRESHOLDS, median, strict=True) if r > 0), "none")
            positive = [f"{np.mean(r[:, -1] > 0):.0%}" for r in (forward, reverse)]
            rows.append([f"{coupling:g}", n, first, *positive])
        ax.set(title=f"C = {coupling:g}", xlabel="threshold A")
    axes[0].set_ylabel("R, x on y")
    axes[0].legend(frameon=False, loc="upper left")
    at_most = f"at A = {_THRESHOLDS[-1]}"
    header = ["C", "N", "Least A with median R > 0"]
    header += [f"R > 0 {at_most}, x on y", f"R > 0 {at_most}, y on x"]
    caption = "The median of R, and its 2.5 and 97.5 percentiles, against the threshold"
    return Report([table(header, rows)], figure=figure, caption=caption)


def _r_by_threshold(runner: Runner, coupling: float, n: int, target: int) -> Array:
    """(realisation, threshold)."""
    case = replace(study(coupling, n=n), target=target)
    records = runner.each(
        case.simulation, measures.r_by_threshold, thresholds=_THRESHOLDS, **case.options
    )
    return np.array([record["r"] for record in records])


def horizons(runner: Runner) -> Report:
    """R and S against the horizon T."""
    figure, (s, r) = panels(1, 2, height=3.4)
    rows = []
    for index, horizon in enumerate(range(1, 8)):
        cases = [replace(study(coupling), horizon=horizon) for coupling in _COUPLINGS]
        means = [case.strength(runner) for case in cases]
        s.plot(_COUPLINGS, [mean.s for mean in means], label=f"T = {horizon}", **look(index))
        r.plot(_COUPLINGS, [mean.r for mean in means], **look(index))
        found = [fmean(count_from(X, form) > 0 for form in case.forms(runner)) for case in cases]
        rows.append([horizon, *(f"{share:.0%}" for share in found)])
    s.set(title="S, x on y", xlabel="coupling C")
    r.set(title="R, x on y", xlabel="coupling C")
    figure.set_figwidth(9)
    figure.legend(loc="outside right center", frameon=False)
    shares = table(["T", *(f"C = {coupling:g}" for coupling in _COUPLINGS)], rows)
    return Report(
        ["The share of y's embeddings that hold a lag of x:", shares],
        figure=figure,
        caption="S and R against the coupling, for each horizon",
    )


def power(runner: Runner) -> Report:
    """How often the surrogate test finds that x drives y."""
    records = []
    for coupling in _COUPLINGS:
        case = study(coupling)
        options = {"max_lag": case.max_lag, "horizon": case.horizon, "surrogates": _SURROGATES}
        records.append(runner.each(case.simulation, measures.surrogate_test, **options))
    tests = [
        ("R", "r_pvalue", 0.05),
        ("R", "r_pvalue", 0.02),
        ("S", "s_pvalue", 0.05),
        ("S", "s_pvalue", 0.02),
        ("R's numerator", "pvalue", 0.05),
    ]
    figure, (ax,) = panels(1, 1, height=3.2)
    rows = []
    for index, (statistic, pvalue, level) in enumerate(tests):
        label = f"{statistic}, level {level}"
        rejected = [100 * fmean(one[pvalue] <= level for one in runs) for runs in records]
        # Ever smaller markers keep coinciding curves visible.
        style = look(index) | {"markersize": 11 - 1.8 * index, "lw": 1}
        ax.plot(_COUPLINGS, rejected, label=label, **style)
        rows.append([label, *(f"{share:.0f}%" for share in rejected)])
    ax.set(xlabel="coupling C", ylabel="rejections (%)", title="Power of the surrogate test")
    ax.legend(frameon=False)
    shares = table(["Test", *(f"C = {coupling:g}" for coupling in _COUPLINGS)], rows)
    return Report([shares], figure=figure, caption="Rejections of no coupling against the coupling")
