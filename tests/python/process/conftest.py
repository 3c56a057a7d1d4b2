import subprocess
import sys

import pytest

PRELUDE = """
import os, signal, sys, threading, time
import numpy as np
import lagweave as lw

# A shell starts background jobs with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
data = lw.systems.driven_henon(300)
"""


@pytest.fixture
def script(tmp_path):
    """The command that runs some code in a fresh interpreter."""

    def script(code):
        path = tmp_path / "script.py"
        path.write_text(PRELUDE + code)
        return [sys.executable, str(path)]

    return script


@pytest.fixture
def run(script):
    """The words that some code prints. It must end well, and write nothing to standard error."""

    def run(code):
        done = subprocess.run(script(code), capture_output=True, text=True, timeout=120)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.split()

    return run
