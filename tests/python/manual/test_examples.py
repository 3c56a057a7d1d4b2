import re
import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[3] / "examples"
EXPECTED = {
    "coupling.py": r"^x drives y, at delay 2\n(.*\n)+No evidence that y drives x",
    "forecast.py": r"^own past: error 0\.\d+\nwith the driver: error 0\.\d+\n$",
    "network.py": r"7 of 7 true links, and 0 false",
    "windows.py": r"^(.*: no link\n){3}(.*: linked\n){3}$",
}


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_an_example_finds_what_it_describes(script, capsys):
    runpy.run_path(str(script), run_name="__main__")
    assert re.search(EXPECTED[script.name], capsys.readouterr().out)
