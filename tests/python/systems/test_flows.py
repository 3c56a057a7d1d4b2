import numpy as np
import pytest
from scipy.integrate import solve_ivp

from lagweave import systems
from lagweave.systems import _flows


def lorenz_equations(_, state):
    x, y, z = state
    return [10 * (y - x), 28 * x - y - x * z, x * y - 8 * z / 3]


def rossler_lorenz_equations(_, state, c):
    x1, y1, z1, x2, y2, z2 = state
    return [
        6 * (-y1 - z1),
        6 * (x1 + 0.2 * y1),
        6 * (0.2 + x1 * z1 - 5.7 * z1),
        10 * (y2 - x2),
        28 * x2 - y2 - x2 * z2 + c * y1**2,
        x2 * y2 - 8 * z2 / 3,
    ]


def reference(equations, start, times, *args):
    span = times[0], times[-1]
    return solve_ivp(equations, span, start, "DOP853", times, args=args, rtol=1e-11, atol=1e-11).y.T


@pytest.mark.parametrize("sampling_time", [0.05, 0.013])
def test_lorenz_follows_scipy(sampling_time):
    data = systems.lorenz(20, sampling_time=sampling_time)
    expected = reference(lorenz_equations, data[0], sampling_time * np.arange(20))
    np.testing.assert_allclose(data, expected, atol=1e-3 * np.ptp(expected))


def test_lorenz_keeps_its_balance_of_time_averages():
    x, _, z = systems.lorenz(5000).T
    assert np.mean(x * x) == pytest.approx(8 / 3 * z.mean(), rel=0.01)
    assert z.mean() == pytest.approx(23.55, abs=0.3)


@pytest.mark.parametrize("c", [0, 4])
def test_rossler_lorenz_follows_scipy(c):
    # The public function hides four variables, which scipy needs for its start.
    [states] = _flows._sample_attractor(_flows._rossler_lorenz_field(c), 6, 20, 0.05, None, 0)
    expected = reference(rossler_lorenz_equations, states[0], 0.05 * np.arange(20), c)[:, [1, 4]]
    data = systems.rossler_lorenz(20, coupling=c)
    np.testing.assert_allclose(data, expected, atol=1e-3 * np.ptp(expected))
