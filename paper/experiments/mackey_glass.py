"""Coupled Mackey-Glass equations, under the automatic horizon."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product

from matplotlib.axes import Axes
from matplotlib.ticker import MultipleLocator

from paper import measures, published
from paper.figures import legend_above, look, panels
from paper.forms import X, Y, count_from
from paper.report import Report, table
from paper.runner import Runner
from paper.simulation import Simulation
from paper.study import Study

_DELAYS = (17, 30, 100)
_COUPLINGS = (0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5)


def study(delays: tuple[int, int], coupling: float, target: int = Y) -> Study:
    simulation = Simulation("mackey_glass", 4096, {"delays": delays, "coupling": coupling})
    return Study(simulation, target, max_lag=50, horizon="auto")


def uncoupled(runner: Runner) -> Report:
    rows = []
    for delay in _DELAYS:
        case = study((delay, delay), 0.0)
        records = runner.each(case.simulation, measures.embedding, **case.options)
        steps = published.MACKEY_GLASS_STEPS.get(delay)
        rows.append(
            [
                delay,
                "not given" if steps is None else str((1, *steps)),
                _shares(tuple(record["steps"]) for record in records),
                published.MACKEY_GLASS_DIMENSION[delay],
                _shares(len(record["form"].split()) for record in records),
            ]
        )
    header = ["Delay", "Steps, paper", "Steps, ours", "Dimension, paper", "Dimension, ours"]
    return Report([table(header, rows)])


def _shares(values: Iterable[object]) -> str:
    counts = Counter(values)
    return "<br>".join(f"{value} in {n / counts.total():.0%}" for value, n in counts.most_common())


def coupled(runner: Runner) -> Report:
    figure, axes = panels(3, 3, height=2.3, sharex=True, sharey=True)
    rows = []
    for ax, delays in zip(axes, product(_DELAYS, _DELAYS), strict=True):
        _draw(ax, [study(delays, coupling).forms(runner) for coupling in _COUPLINGS])
        ax.set_title("driver's delay {}, response's {}".format(*delays), size="medium")
        reverse = [study(delays, coupling, X).forms(runner) for coupling in _COUPLINGS]
        false_links = [sum(count_from(Y, form) > 0 for form in forms) for forms in reverse]
        rows.append(["{}, {}".format(*delays), *false_links])
    figure.supxlabel("coupling C", size="medium")
    figure.supylabel("components in y's embedding", size="medium")
    legend_above(figure, axes[0])
    header = ["Delays", *(f"C = {coupling:g}" for coupling in _COUPLINGS)]
    return Report(
        ["Realisations in which x's embedding wrongly holds a lag of y:", table(header, rows)],
        figure=figure,
        caption="The commonest numbers of components from x and y, for nine pairs of delays",
    )


def _draw(ax: Axes, forms_by_coupling: Sequence[Sequence[str]]) -> None:
    """The commonest pair of counts at each coupling. A marker's area is its frequency."""
    counts, areas = [], []
    for forms in forms_by_coupling:
        pairs = Counter((count_from(X, form), count_from(Y, form)) for form in forms)
        pair, frequency = pairs.most_common(1)[0]
        counts.append(pair)
        areas.append(55 * frequency / len(forms))
    for variable, label, dashes in (X, "from x, the driver", "-"), (Y, "from y itself", "--"):
        own, style = [pair[variable] for pair in counts], look(variable)
        ax.plot(_COUPLINGS, own, ls=dashes, color=style["color"], label=label)
        face = style["color"] if variable == X else "none"
        ax.scatter(_COUPLINGS, own, areas, marker=style["marker"], ec=style["color"], fc=face)
    ax.yaxis.set_major_locator(MultipleLocator(1))
