import warnings

import numpy as np
import pytest

import lagweave as lw
from lagweave._cli import main


@pytest.fixture
def henon():
    """x0 drives x1."""
    return lw.systems.driven_henon(1024, coupling=0.3, rng=0)


@pytest.fixture(params=["python", "command line"])
def analyse(request, tmp_path, capsys):
    """Run an analysis at each entry point, and check that its warnings were shown once."""

    def in_python(function, values, **options):
        with warnings.catch_warnings(record=True) as shown:
            warnings.simplefilter("always")
            result = getattr(lw, function)(values, **options)
        assert tuple(str(one.message) for one in shown) == result.warnings
        assert all((one.category, one.filename) == (lw.LagweaveWarning, __file__) for one in shown)
        return result

    def on_command_line(function, values, **options):
        np.save(tmp_path / "data.npy", values)
        flags = [
            "--" + name.replace("_", "-") + ("" if value is True else f"={value}")
            for name, value in options.items()
        ]
        status = main([function, str(tmp_path / "data.npy"), "--json", *flags])
        output, messages = capsys.readouterr()
        if status:
            assert (status, output) == (1, "")
            raise lw.InputError(messages)
        (tmp_path / "result.json").write_text(output)
        result = lw.load(tmp_path / "result.json")
        assert messages.count("warning: ") == len(result.warnings)
        return result

    return in_python if request.param == "python" else on_command_line
