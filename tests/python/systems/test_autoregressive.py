import numpy as np
import pytest

from lagweave import systems


def least_squares(runs, order):
    """Fitted weights [delay - 1, source, target], and the residuals' covariance."""
    n, series = runs.shape[1:]
    past = np.concatenate([runs[:, order - d : n - d] for d in range(1, order + 1)], axis=2)
    past, present = past.reshape(-1, order * series), runs[:, order:].reshape(-1, series)
    weights = np.linalg.lstsq(past, present, rcond=None)[0]
    return weights.reshape(order, series, series), np.cov((present - past @ weights).T)


def test_the_linear_pair_starts_with_its_stationary_covariance():
    c = 0.4
    xx = 1 / 0.75
    xy = 0.5 * c * xx / 0.75
    yy = (1 + c * c * xx + c * xy) / 0.75
    first_samples = systems.linear_pair(1, coupling=c, realisations=5000)[:, 0]
    np.testing.assert_allclose(np.cov(first_samples.T), [[xx, xy], [xy, yy]], atol=0.12)


@pytest.mark.parametrize(
    ("simulate", "expected"),
    [
        (systems.linear_pair, [[[0.5, 0.3], [0, 0.5]], [[0, 0], [0, 0]]]),
        (systems.linear_pair_order_two, [[[0.3, 0.4], [0, 0]], [[-0.5, 0], [0, -0.3]]]),
    ],
)
def test_regression_recovers_the_pairs(simulate, expected):
    weights, noise = least_squares(simulate(1000, realisations=100), order=2)
    np.testing.assert_allclose(weights, expected, atol=0.015)
    np.testing.assert_allclose(noise, np.eye(2), atol=0.02)


def test_regression_recovers_var5_and_its_graph():
    weights, noise = least_squares(systems.var5(1000, realisations=100), order=4)
    expected = np.zeros((4, 5, 5))
    expected[[0, 1, 0], [0, 0, 4], 0] = 0.4, -0.5, 0.4
    expected[[0, 3, 1], [1, 0, 4], 1] = 0.4, -0.3, 0.4
    expected[[0, 1, 2], [2, 2, 4], 2] = 0.5, -0.7, -0.3
    expected[[2, 1, 1], [3, 0, 1], 3] = 0.8, 0.4, 0.3
    expected[[0, 1, 0], [4, 4, 3], 4] = 0.7, -0.5, -0.4
    np.testing.assert_allclose(weights, expected, atol=0.015)
    np.testing.assert_allclose(noise, np.eye(5), atol=0.02)
    fitted_graph = (np.abs(weights) > 0.1).any(axis=0) & ~np.eye(5, dtype=bool)
    np.testing.assert_array_equal(systems.var5_graph(), fitted_graph)


def test_nlvar3_leaves_white_residuals_under_its_equations():
    data = systems.nlvar3(1000, realisations=100)
    past = data[:, :-1]
    residuals = data[:, 1:] - 3.4 * past * (1 - past**2) * np.exp(-(past**2))
    residuals[..., 1] -= 0.5 * past[..., 0] * past[..., 1]
    residuals[..., 2] -= 0.3 * past[..., 1] + 0.5 * past[..., 0] ** 2
    weights, noise = least_squares(residuals, order=1)
    np.testing.assert_allclose(weights, 0, atol=0.015)
    np.testing.assert_allclose(noise, 0.16 * np.eye(3), atol=0.003)
    assert np.argwhere(systems.nlvar3_graph()).tolist() == [[0, 1], [0, 2], [1, 2]]
