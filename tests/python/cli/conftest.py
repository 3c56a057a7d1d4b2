import shlex
from types import SimpleNamespace

import numpy as np
import pytest

import lagweave as lw
from lagweave._cli import main


@pytest.fixture
def data(tmp_path, monkeypatch):
    """What data.csv holds, in a fresh working folder: x drives y, and z is noise."""
    monkeypatch.chdir(tmp_path)
    x, y, z = np.random.default_rng(0).normal(size=(3, 240))
    values = np.c_[x, 0.3 * y + np.roll(x, 2), z]
    np.savetxt("data.csv", values, delimiter=",", header="x,y,z", comments="")
    return lw.TimeSeries(values, ("x", "y", "z"))


@pytest.fixture
def command(data, capsys):
    def command(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        output, messages = capsys.readouterr()
        return SimpleNamespace(status=status, output=output, messages=messages)

    return command
