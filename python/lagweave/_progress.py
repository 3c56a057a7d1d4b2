"""A progress bar that appears only for long work, and only where a person can see it."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from lagweave import _checks as checks

_QUIET_SECONDS = 1.0
_FORMAT = "{desc} {percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left"


def _watched() -> bool:
    ipython = sys.modules.get("IPython")
    in_notebook = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
    return in_notebook or bool(getattr(sys.stderr, "isatty", bool)())


@contextmanager
def progress_bar(label: str, wanted: bool | None) -> Iterator[Callable[[float], None] | None]:
    """Yield a function that takes the share of the work done, or None if nothing is shown."""
    if not (_watched() if wanted is None else checks.flag("progress", wanted)):
        yield None
        return
    started = time.time()
    bar: Any = None

    def update(done: float) -> None:
        nonlocal bar
        if bar is None:
            if not wanted and time.time() - started < _QUIET_SECONDS:
                return
            from tqdm import tqdm

            bar = tqdm(total=1.0, desc=label, bar_format=_FORMAT, leave=False, smoothing=0)
            bar.start_t = started
        bar.n = min(done, 1.0)
        bar.refresh()

    try:
        yield update
    finally:
        if bar is not None:
            bar.close()
