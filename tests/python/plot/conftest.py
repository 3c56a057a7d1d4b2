import numpy as np
import pytest

import lagweave as lw

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")


@pytest.fixture(autouse=True)
def _close_figures():
    from matplotlib import pyplot

    yield
    pyplot.close("all")


@pytest.fixture(scope="session")
def henon():
    return lw.TimeSeries(lw.systems.driven_henon(1000), ("x", "y"))


@pytest.fixture(scope="session")
def coupling(henon):
    """Its embedding is y[n], y[n-1], x[n-1]."""
    return lw.coupling(henon, "x", "y", surrogates=19, max_lag=2)


@pytest.fixture(scope="session")
def chain():
    """a drives b at delay 2, and b drives c at delay 1."""
    values = np.random.default_rng(0).normal(size=(400, 3))
    values[2:, 1] += values[:-2, 0]
    values[1:, 2] += values[:-1, 1]
    return lw.TimeSeries(values, ("a", "b", "c"))


@pytest.fixture(scope="session")
def network(chain):
    return lw.network(chain, max_lag=2, stop=lw.Significance(0.01))


@pytest.fixture(scope="session")
def crowd():
    """25 series with long names, and about 50 links."""
    values = np.random.default_rng(0).normal(size=(100, 25))
    names = tuple(f"EEG channel {index}-Ref" for index in range(25))
    return lw.network(lw.TimeSeries(values, names), max_lag=1, stop=lw.Fixed(2), k=3)
