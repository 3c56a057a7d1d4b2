import os
import re
import subprocess
from contextlib import suppress

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")

LONG_WORK = """
noise = np.random.default_rng(0).normal(size=(2000, 300))
threading.Timer(1.8, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    lw.network(noise, max_lag=0, surrogates=1000, threads=1, {options})
except KeyboardInterrupt:
    pass
"""
BAR = re.compile(r"network +\d+%\|.*\| \d\d:\d\d gone, (\d+:[\d:]+|\?) left")


@pytest.fixture
def on_terminal(script):
    def on_terminal(code):
        screen, terminal = os.openpty()
        with subprocess.Popen(script(code), stderr=terminal) as process:
            os.close(terminal)
            shown = b""
            with suppress(OSError):  # Linux reports the end of a terminal's output as an error.
                while chunk := os.read(screen, 4096):
                    shown += chunk
        os.close(screen)
        assert process.returncode == 0, shown
        return shown.decode()

    return on_terminal


def test_long_work_shows_a_bar_on_a_terminal_and_clears_it(on_terminal):
    shown = on_terminal(LONG_WORK.format(options=""))
    assert BAR.search(shown)
    assert shown.rstrip("\r").rpartition("\r")[2].isspace()


def test_the_bar_can_be_turned_off(on_terminal):
    assert on_terminal(LONG_WORK.format(options="progress=False")) == ""


def test_quick_work_shows_no_bar(on_terminal):
    assert on_terminal("lw.embed(data[:50], 1)") == ""


def test_a_pipe_gets_nothing(run):
    assert run(LONG_WORK.format(options="")) == []


def test_a_notebook_gets_a_bar(script):
    notebook = """
from types import SimpleNamespace

sys.modules["IPython"] = SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=None))
"""
    command = script(notebook + LONG_WORK.format(options=""))
    assert BAR.search(subprocess.run(command, capture_output=True, text=True, timeout=120).stderr)


def test_a_program_without_standard_error_works(run):
    code = """
sys.stderr.close()
print(lw.embed(data).rows)
sys.stderr = None
print(lw.embed(data).rows)
"""
    assert run(code) == ["294", "294"]
