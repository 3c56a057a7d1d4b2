import pytest

import lagweave as lw


@pytest.fixture(scope="session")
def henon():
    """x drives y."""
    values = lw.systems.driven_henon(1024, coupling=0.3, rng=0)
    values.flags.writeable = False
    return lw.TimeSeries(values, ("x", "y"))
