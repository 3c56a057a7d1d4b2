import numpy as np
import pytest

from lagweave import systems


def times(data):
    """The values at n + 1, n and n - 1, with the variable first."""
    series = np.moveaxis(data, -1, 0)
    return series[..., 2:], series[..., 1:-1], series[..., :-2]


@pytest.mark.parametrize("c", [0, 0.3, 0.6])
def test_driven_maps_obey_their_equations(c):
    (x1, y1), (x, y), (x0, y0) = times(systems.driven_henon(300, coupling=c, realisations=4))
    np.testing.assert_allclose(x1, 1.4 - x**2 + 0.3 * x0, atol=1e-12)
    np.testing.assert_allclose(y1, 1.4 - (c * y * x + (1 - c) * y**2) + 0.3 * y0, atol=1e-12)


def test_the_driver_has_the_lyapunov_exponent_of_the_henon_attractor():
    tangent, growth = np.array([1.0, 0.0]), []
    for x in systems.driven_henon(20_000)[:, 0]:
        tangent = np.array([-2 * x * tangent[0] + 0.3 * tangent[1], tangent[0]])
        growth.append(np.hypot(*tangent))
        tangent /= growth[-1]
    assert np.log(growth).mean() == pytest.approx(0.419, abs=0.01)


def test_strong_coupling_synchronises_the_response():
    x, y = systems.driven_henon(200, coupling=0.9).T
    np.testing.assert_allclose(x, y, atol=1e-9)


def test_two_way_maps_obey_their_equations_and_stay_bounded():
    data = systems.two_way_henon(500, coupling=(0.2, 0.05), realisations=100)
    (x1, y1), (x, y), (x0, y0) = times(data)
    np.testing.assert_allclose(x1, 1.4 - x**2 + 0.3 * x0 + 0.05 * (x**2 - y**2), atol=1e-12)
    np.testing.assert_allclose(y1, 1.4 - y**2 + 0.3 * y0 + 0.2 * (y**2 - x**2), atol=1e-12)
    assert np.abs(data).max() < 2.5


def test_redrawn_starts_leave_other_realisations_alone():
    few, many = (systems.two_way_henon(100, realisations=count) for count in (40, 80))
    np.testing.assert_array_equal(few, many[:40])


@pytest.mark.parametrize("series", [3, 25])
def test_the_chain_is_coupled_along_its_graph(series):
    data = systems.henon_chain(200, series=series, coupling=0.2)
    graph = systems.henon_chain_graph(series)
    mixing = 0.1 * graph + np.diag(np.where(graph.any(axis=0), 0.8, 1.0))
    expected = 1.4 - (data[1:-1] @ mixing) ** 2 + 0.3 * data[:-2]
    np.testing.assert_allclose(data[2:], expected, atol=1e-12)


def test_the_ends_of_the_chain_drive_but_are_not_driven():
    graph = systems.henon_chain_graph(4)
    assert graph.dtype == bool
    assert np.argwhere(graph).tolist() == [[0, 1], [1, 2], [2, 1], [3, 2]]
