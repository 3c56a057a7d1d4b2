"""The two linear stochastic systems."""

from paper import published
from paper.comparison import Comparison, comparison_table
from paper.forms import X, Y
from paper.report import Report, table
from paper.runner import Runner
from paper.simulation import Simulation
from paper.study import Study

_TRUE_FORMS_OF_ORDER_TWO = {X: "x0 x1", Y: "x0 y1"}


def order_one_study(coupling: float, n: int, target: int) -> Study:
    return Study(Simulation("linear_pair", n, {"coupling": coupling}), target)


def order_two_study(n: int, target: int) -> Study:
    return Study(Simulation("linear_pair_order_two", n), target)


def order_one(runner: Runner) -> Report:
    rows = []
    for coupling, (x_short, x_long, y_short, y_long) in published.LINEAR.items():
        for n, cells in (512, (x_short, y_short)), (4096, (x_long, y_long)):
            pair = [
                Comparison(cells[target], order_one_study(coupling, n, target).forms(runner))
                for target in (X, Y)
            ]
            rows.append(((f"{coupling:g}", n), pair))
    return Report(comparison_table(["C", "N"], rows))


def order_two(runner: Runner) -> Report:
    rows = []
    for n, cells in published.LINEAR_ORDER_TWO.items():
        row: list[object] = [n]
        for target, truth in _TRUE_FORMS_OF_ORDER_TWO.items():
            forms = order_two_study(n, target).forms(runner)
            chance = not cells[target] or Comparison(cells[target], forms).same_frequency
            ours = f"{100 * forms.count(truth) / len(forms):.0f}{'' if chance else ' **†**'}"
            row += [cells[target].get(truth, "not given"), ours]
        rows.append(row)
    x, y = _TRUE_FORMS_OF_ORDER_TWO.values()
    header = ["N", f"x from `{x}`, paper", "Ours", f"y from `{y}`, paper", "Ours"]
    return Report([table(header, rows)])
