"""Stochastic systems driven by Gaussian innovations."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lagweave.systems._arguments import finite_number, whole_number
from lagweave.systems._realisations import Array, Seed, as_result, as_state, exp, random_streams

_TRANSIENT = 500


class _Term(NamedTuple):
    target: int
    source: int
    delay: int
    weight: float


_VAR5 = (
    *(_Term(0, 0, 1, 0.4), _Term(0, 0, 2, -0.5), _Term(0, 4, 1, 0.4)),
    *(_Term(1, 1, 1, 0.4), _Term(1, 0, 4, -0.3), _Term(1, 4, 2, 0.4)),
    *(_Term(2, 2, 1, 0.5), _Term(2, 2, 2, -0.7), _Term(2, 4, 3, -0.3)),
    *(_Term(3, 3, 3, 0.8), _Term(3, 0, 2, 0.4), _Term(3, 1, 2, 0.3)),
    *(_Term(4, 4, 1, 0.7), _Term(4, 4, 2, -0.5), _Term(4, 3, 1, -0.4)),
)


def linear_pair(
    n: int, *, coupling: float = 0.3, realisations: int | None = None, rng: Seed = 0
) -> Array:
    """A linear process x that drives another, y. Both are of order one.

        x[n+1] = 0.5 x[n] + e
        y[n+1] = 0.5 y[n] + C x[n] + e

    Each e is independent unit Gaussian noise.

    Args:
        n: Number of samples.
        coupling: C.
        realisations: Number of independent runs, stacked on a first axis.
        rng: Seed or generator.

    Returns:
        Columns x and y.
    """
    strength = finite_number("coupling", coupling)
    terms = _Term(0, 0, 1, 0.5), _Term(1, 1, 1, 0.5), _Term(1, 0, 1, strength)
    return _linear_process(terms, 2, n, realisations, rng)


def linear_pair_order_two(n: int, *, realisations: int | None = None, rng: Seed = 0) -> Array:
    """A linear process x that drives another, y. Both are of order two.

        x[n+1] = 0.3 x[n] - 0.5 x[n-1] + e
        y[n+1] = 0.4 x[n] - 0.3 y[n-1] + e

    Each e is independent unit Gaussian noise.

    Args:
        n: Number of samples.
        realisations: Number of independent runs, stacked on a first axis.
        rng: Seed or generator.

    Returns:
        Columns x and y.
    """
    terms = _Term(0, 0, 1, 0.3), _Term(0, 0, 2, -0.5), _Term(1, 0, 1, 0.4), _Term(1, 1, 2, -0.3)
    return _linear_process(terms, 2, n, realisations, rng)


def var5(n: int, *, realisations: int | None = None, rng: Seed = 0) -> Array:
    """A linear network of five series, with delays of up to four steps.

        x0[t] = 0.4 x0[t-1] - 0.5 x0[t-2] + 0.4 x4[t-1] + e
        x1[t] = 0.4 x1[t-1] - 0.3 x0[t-4] + 0.4 x4[t-2] + e
        x2[t] = 0.5 x2[t-1] - 0.7 x2[t-2] - 0.3 x4[t-3] + e
        x3[t] = 0.8 x3[t-3] + 0.4 x0[t-2] + 0.3 x1[t-2] + e
        x4[t] = 0.7 x4[t-1] - 0.5 x4[t-2] - 0.4 x3[t-1] + e

    Each e is independent unit Gaussian noise. `var5_graph` gives the true links.

    Args:
        n: Number of samples.
        realisations: Number of independent runs, stacked on a first axis.
        rng: Seed or generator.

    Returns:
        Columns x0 to x4.
    """
    return _linear_process(_VAR5, 5, n, realisations, rng)


def var5_graph() -> NDArray[np.bool_]:
    """The direct links of `var5`, as [source, target]."""
    graph = np.zeros((5, 5), dtype=np.bool_)
    for term in _VAR5:
        graph[term.source, term.target] = term.source != term.target
    return graph


def nlvar3(n: int, *, realisations: int | None = None, rng: Seed = 0) -> Array:
    """A nonlinear network of three series. With `f(x) = 3.4 x (1 - x^2) exp(-x^2)`:

        x0[n+1] = f(x0[n]) + 0.4 e
        x1[n+1] = f(x1[n]) + 0.5 x0[n] x1[n] + 0.4 e
        x2[n+1] = f(x2[n]) + 0.3 x1[n] + 0.5 x0[n]^2 + 0.4 e

    Each e is independent unit Gaussian noise. `nlvar3_graph` gives the true links.

    Args:
        n: Number of samples.
        realisations: Number of independent runs, stacked on a first axis.
        rng: Seed or generator.

    Returns:
        Columns x0 to x2.
    """
    values = 0.4 * _innovations(3, n, realisations, rng)
    for time in range(1, values.shape[1]):
        past = values[:, time - 1].copy()
        square = past * past
        values[:, time] += 3.4 * past * (1 - square) * exp(-square)
        values[:, time, 1] += 0.5 * past[:, 0] * past[:, 1]
        values[:, time, 2] += 0.3 * past[:, 1] + 0.5 * square[:, 0]
    return as_result(values[:, _TRANSIENT:], realisations)


def nlvar3_graph() -> NDArray[np.bool_]:
    """The direct links of `nlvar3`, as [source, target]."""
    return np.array([[0, 1, 1], [0, 0, 1], [0, 0, 0]], dtype=np.bool_)


def _innovations(series: int, n: int, realisations: int | None, rng: Seed) -> Array:
    shape = _TRANSIENT + whole_number("n", n), series
    return np.stack([stream.standard_normal(shape) for stream in random_streams(rng, realisations)])


def _linear_process(
    terms: Sequence[_Term], series: int, n: int, realisations: int | None, rng: Seed
) -> Array:
    innovations = _innovations(series, n, realisations, rng)
    states = [list(as_state(shocks)) for shocks in innovations.swapaxes(0, 1)]
    for time in range(max(term.delay for term in terms), len(states)):
        for target, source, delay, weight in terms:
            states[time][target] += weight * states[time - delay][source]
    values = np.array(states[_TRANSIENT:]).reshape(n, series, -1)
    return as_result(values.transpose(2, 0, 1), realisations)
