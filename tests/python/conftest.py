import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

import lagweave as lw

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outside_data():
    """The folder of other people's recordings, which are not ours to redistribute."""
    folder = os.environ.get("LAGWEAVE_TEST_DATA")
    if not folder:
        pytest.skip("set LAGWEAVE_TEST_DATA to the folder of outside recordings")
    return Path(folder)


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
