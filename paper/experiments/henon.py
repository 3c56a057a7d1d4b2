"""Driven and two-way Hénon maps."""

from functools import partial

from paper import published
from paper.comparison import Comparison, comparison_table
from paper.experiments.one_way import one_way_report
from paper.forms import X, Y
from paper.report import Report, table
from paper.runner import Runner
from paper.simulation import Simulation
from paper.study import Study


def driven_study(coupling: float, noise: float = 0.0) -> Study:
    return Study(Simulation("driven_henon", 4096, {"coupling": coupling}, noise))


def two_way_study(coupling: tuple[float, float], target: int) -> Study:
    return Study(Simulation("two_way_henon", 4096, {"coupling": coupling}), target)


def driven(runner: Runner) -> Report:
    return one_way_report(runner, driven_study, published.DRIVEN_HENON)


def noisy(runner: Runner) -> Report:
    return one_way_report(runner, partial(driven_study, noise=0.2), published.NOISY_DRIVEN_HENON)


def two_way(runner: Runner) -> Report:
    forms, measures, r_gaps, s_gaps = [], [], [], []
    for coupling, cells in published.TWO_WAY_HENON.items():
        label, pair = "{:g}, {:g}".format(*coupling), []
        for target, direction in (X, "y on x"), (Y, "x on y"):
            study = two_way_study(coupling, target)
            pair.append(Comparison(cells[target], study.forms(runner)))
            ours = study.strength(runner)
            r, s = published.TWO_WAY_R[coupling][target], published.TWO_WAY_S[coupling][target]
            measures.append([label, direction, *(f"{v:.3f}" for v in (r, ours.r, s, ours.s))])
            r_gaps.append(abs(ours.r - r))
            s_gaps.append(abs(ours.s - s))
        forms.append(([label], pair))
    header = ["C1, C2", "Effect", "R, paper", "R, ours", "S, paper", "S, ours"]
    gaps = f"The largest gap is **{max(r_gaps):.4f}** in R and **{max(s_gaps):.4f}** in S."
    return Report([*comparison_table(["C1, C2"], forms), table(header, measures), gaps])
