"""Tell a file's format, and hand it to that format's reader."""

from pathlib import Path

import numpy as np

from lagweave._errors import FileError
from lagweave._io.options import Options
from lagweave._io.recording import Recording, held


def open_file(path: Path, options: Options) -> Recording:
    try:
        with path.open(encoding="utf-8-sig") as file:
            labels = file.readline().strip().split(",")
            values = np.loadtxt(file, delimiter=",", ndmin=2)
    except (OSError, ValueError) as error:
        raise FileError(f"Cannot read {path}: {error}") from error
    names = options.pick(labels)
    fetch = held(values, [labels.index(name) for name in names])
    return Recording(tuple(names), len(values), fetch, origin=str(path))
