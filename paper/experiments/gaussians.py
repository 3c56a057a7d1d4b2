"""The bias of mutual information and conditional mutual information on Gaussians."""

from statistics import fmean

import numpy as np

import lagweave as lw
from paper import measures
from paper.figures import legend_above, look, panels
from paper.report import Report, table
from paper.runner import Runner
from paper.simulation import Array, Simulation

_Z_SIZES = range(1, 9)
_CORRELATIONS = [tenths / 10 for tenths in range(2, 10)]
_ESTIMATES = ("MI, I(X; Y, Z)", "CMI, I(X; Y | Z)")


def equal_correlation(size: int, r: float) -> Array:
    return np.where(np.eye(size, dtype=bool), 1.0, r)


def _falling_correlation() -> Array:
    """Ten variables, with 0.9 between neighbours falling evenly to 0.2 between the ends."""
    by_distance = np.array([1, *np.linspace(0.9, 0.2, 9)])
    return np.array([[by_distance[abs(i - j)] for j in range(10)] for i in range(10)])


def mean_bias(runner: Runner, n: int, matrix: Array, x_size: int, z_size: int) -> list[float]:
    """That of MI, then that of CMI."""
    simulation = Simulation("correlated_gaussians", n, {"correlation": matrix.tolist()})
    records = runner.each(simulation, measures.information, x_size=x_size, z_size=z_size)
    x, y = list(range(x_size)), x_size + z_size
    z = list(range(x_size, y))
    exact = {
        "mi": lw.systems.gaussian_information(matrix, x, [*z, y]),
        "cmi": lw.systems.gaussian_information(matrix, x, y, z),
    }
    return [fmean(record[name] for record in records) - exact[name] for name in exact]


def bias(runner: Runner) -> Report:
    cases = [
        ("(a) X of 1, N = 4096", 4096, 1, [equal_correlation(10, r) for r in _CORRELATIONS]),
        ("(b) X of 1, N = 8192", 8192, 1, [equal_correlation(10, r) for r in _CORRELATIONS]),
        ("(c) X of 8, N = 4096", 4096, 8, [equal_correlation(17, r) for r in _CORRELATIONS]),
        ("(d) X of 1, N = 4096, falling r", 4096, 1, [_falling_correlation()]),
    ]
    figure, axes = panels(2, 2, sharex=True)
    figure.set_figwidth(9)
    rows = []
    for ax, (title, n, x_size, matrices) in zip(axes, cases, strict=True):
        biases = np.array(
            [[mean_bias(runner, n, matrix, x_size, z) for z in _Z_SIZES] for matrix in matrices]
        )
        for index, label in enumerate(_ESTIMATES):
            for stronger, curve in enumerate(biases[:, :, index], 1):
                shade = 0.2 + 0.8 * stronger / len(biases)
                ax.plot(_Z_SIZES, curve, lw=1, alpha=shade, label=label, **look(index))
        ax.set_title(title, size="medium")
        spans = zip(biases.min(axis=(0, 1)), biases.max(axis=(0, 1)), strict=True)
        rows.append([title, *(f"{low:+.3f} to {high:+.3f}" for low, high in spans)])
    figure.supxlabel("dimension of Z", size="medium")
    figure.supylabel("bias (nats)", size="medium")
    legend_above(figure, axes[-1])
    return Report(
        [table(["Panel", "Bias of MI", "Bias of CMI"], rows)],
        figure=figure,
        caption="The bias of both estimates. Darker lines have stronger correlation",
    )
