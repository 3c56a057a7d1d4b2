import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from lagweave import systems


@pytest.mark.parametrize(("delays", "c"), [((17, 17), 0), ((30, 100), 0.1), ((100, 17.33), 0.5)])
def test_scipy_continues_the_series_from_its_past(delays, c):
    data = systems.mackey_glass(600, delays=delays, coupling=c, sampling_time=0.25)
    times = 0.25 * np.arange(600)
    known = 520
    past = CubicSpline(times[: known + 1], data[: known + 1])

    def equations(t, state):
        x, y = past(t - delays[0])[0], past(t - delays[1])[1]
        return [
            0.2 * x / (1 + x**10) - 0.1 * state[0],
            0.2 * y / (1 + y**10) - 0.1 * state[1] + c * x / (1 + x**10),
        ]

    ahead = times[known : known + 68]
    expected = solve_ivp(equations, ahead[[0, -1]], data[known], t_eval=ahead, rtol=1e-9, atol=1e-9)
    np.testing.assert_allclose(data[known : known + 68], expected.y.T, atol=2e-4)


def test_short_delays_settle_on_the_fixed_point():
    np.testing.assert_allclose(systems.mackey_glass(5, delays=(2, 3), coupling=0), 1, atol=1e-5)


def test_the_default_sampling_is_every_four_units_of_time():
    coarse, fine = systems.mackey_glass(50), systems.mackey_glass(200, sampling_time=1)
    np.testing.assert_array_equal(coarse, fine[::4])
