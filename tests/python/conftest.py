import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outside_data():
    """The folder of other people's recordings, which are not ours to redistribute."""
    folder = os.environ.get("LAGWEAVE_TEST_DATA")
    if not folder:
        pytest.skip("set LAGWEAVE_TEST_DATA to the folder of outside recordings")
    return Path(folder)
