"""What the driven Hénon and Rössler-Lorenz experiments share: both criteria over couplings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import product

from matplotlib.figure import Figure

from paper.comparison import Comparison, comparison_table
from paper.figures import CRITERIA, legend_above, look, panels
from paper.forms import X, Y
from paper.published import Table
from paper.report import Report
from paper.runner import Runner
from paper.study import Strength, Study


def one_way_report(runner: Runner, study_at: Callable[[float], Study], published: Table) -> Report:
    rows = []
    strengths: dict[str, list[Strength]] = {criterion: [] for criterion in CRITERIA}
    for coupling, cells in published.items():
        cell = dict(zip(product(CRITERIA, (X, Y)), cells, strict=True))
        for criterion, symbol in CRITERIA.items():
            study = replace(study_at(coupling), criterion=criterion)
            pair = [
                Comparison(cell[criterion, target], replace(study, target=target).forms(runner))
                for target in (X, Y)
            ]
            rows.append(((f"{coupling:g}", symbol), pair))
            strengths[criterion].append(study.strength(runner))
    return Report(
        comparison_table(["C", "Criterion"], rows),
        figure=_figure(list(published), strengths),
        caption="Forecast errors, S and R of x on y against the coupling, under both criteria",
    )


def _figure(couplings: Sequence[float], strengths: Mapping[str, Sequence[Strength]]) -> Figure:
    figure, (errors, s, r) = panels(1, 3, height=3.2)
    for index, (criterion, means) in enumerate(strengths.items()):
        symbol = CRITERIA[criterion]
        # I1 is drawn over I0, which is wider so that it still shows where they coincide.
        style = look(index) | ({"lw": 2.8, "markersize": 7} if criterion == "mi" else {"lw": 1.3})
        errors.plot(couplings, [mean.error for mean in means], label=symbol, **style)
        reduced = [mean.reduced_error for mean in means]
        errors.plot(couplings, reduced, ls=":", mfc="white", label=f"{symbol} without x", **style)
        s.plot(couplings, [mean.s for mean in means], label=symbol, **style)
        r.plot(couplings, [mean.r for mean in means], label=symbol, **style)
    for ax, title in (errors, "Forecast error of y"), (s, "S, x on y"), (r, "R, x on y"):
        ax.set(title=title, xlabel="coupling C")
    legend_above(figure, errors)
    return figure
