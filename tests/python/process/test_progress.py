import os
import re
import signal
import subprocess
from contextlib import suppress

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")

BAR = re.compile(rb"network +\d+%\|[^\r]*\| \d\d:\d\d gone, \d+:[\d:]+ left")
NOTEBOOK = """
from types import SimpleNamespace

sys.modules["IPython"] = SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=None))
"""


def long_work(seconds, progress=None):
    return f"""
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, {seconds})
noise = np.random.default_rng(0).normal(size=(500, 300))
try:
    lw.network(noise, max_lag=0, surrogates=300, threads=1, progress={progress})
except KeyboardInterrupt:
    pass
"""


@pytest.fixture
def shown_on(script):
    """What some code writes to a terminal or a pipe. It is interrupted once it shows a bar."""

    def shown_on(device, code):
        screen, stream = device()
        with subprocess.Popen(script(code), stderr=stream) as process:
            os.close(stream)
            shown, interrupted = b"", False
            with suppress(OSError):  # Linux reports the end of a terminal's output as an error.
                while chunk := os.read(screen, 4096):
                    shown += chunk
                    if not interrupted and BAR.search(shown):
                        process.send_signal(signal.SIGINT)
                        interrupted = True
        os.close(screen)
        assert process.returncode == 0, shown
        return shown

    return shown_on


def test_long_work_shows_a_bar_on_a_terminal_and_clears_it(shown_on):
    shown = shown_on(os.openpty, long_work(60))
    assert BAR.search(shown)
    assert shown.rstrip(b"\r").rpartition(b"\r")[2].isspace()


def test_a_notebook_gets_a_bar(shown_on):
    assert BAR.search(shown_on(os.pipe, NOTEBOOK + long_work(60)))


def test_a_pipe_gets_nothing(shown_on):
    assert shown_on(os.pipe, long_work(1.4)) == b""


def test_quick_work_shows_no_bar_and_long_work_can_be_told_not_to(shown_on):
    assert shown_on(os.openpty, "lw.embed(data[:50], 1)" + long_work(1.4, progress=False)) == b""


def test_a_program_without_standard_error_works(run):
    code = """
sys.stderr.close()
print(lw.embed(data).rows)
sys.stderr = None
print(lw.embed(data).rows)
"""
    assert run(code) == ["294", "294"]
