"""What every result can do."""

import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from lagweave._extras import needs
from lagweave._files import PathLike, write_whole
from lagweave._results import codec

if TYPE_CHECKING:
    import pandas as pd

FORMAT = "lagweave"
FORMAT_VERSION = 1


class Result(ABC):
    """A frozen result, with its evidence and settings but never the recording."""

    _kind: ClassVar[str]

    @abstractmethod
    def _table(self) -> tuple[Sequence[str], Sequence[Sequence[object]]]:
        """The column names and rows of `to_frame`."""

    @abstractmethod
    def _summary(self) -> list[str]:
        """The lines that the result prints as, without its warnings."""

    def _is_consistent(self) -> bool:
        """Whether a loaded result's parts fit together."""
        return True

    def _json(self) -> str:
        heading = {"format": FORMAT, "version": FORMAT_VERSION, "kind": self._kind}
        return json.dumps(heading | codec.encode(self), allow_nan=False)

    def __repr__(self) -> str:
        notes = [f"warning: {warning}" for warning in getattr(self, "warnings", ())]
        return "\n".join(map(printable, self._summary() + notes))

    def save(self, path: PathLike) -> None:
        """Write versioned JSON, which `load` reads back. A failure leaves an old file whole."""
        write_whole(path, f"{self._json()}\n".encode())

    def to_frame(self) -> "pd.DataFrame":
        """The result as a tidy pandas frame."""
        with needs("frames", "to_frame()"):
            import pandas as pd

        columns, rows = self._table()
        return pd.DataFrame(list(rows), columns=list(columns))


def printable(line: str) -> str:
    """Keep control characters in a file's names from acting on the terminal."""
    return "".join(character if character.isprintable() else " " for character in line)
