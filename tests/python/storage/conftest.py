from pathlib import Path

import pytest

import lagweave as lw


@pytest.fixture(scope="session")
def fixtures():
    return Path(__file__).parent / "fixtures"


@pytest.fixture(params=["embedding", "coupling", "network"])
def saved(request, fixtures):
    """The path of each kind of result, in format version 1."""
    return fixtures / f"{request.param}-1.json"


@pytest.fixture
def result(saved):
    return lw.load(saved)
