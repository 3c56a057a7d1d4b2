"""Finished realisations on disk, filed under everything that decided them."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from paper.files import write_atomically

Record: TypeAlias = dict[str, Any]
"""What one measure found on one realisation, in JSON's types."""


class Cache:
    """The records of one set of settings, in order of realisation."""

    def __init__(self, folder: Path, settings: Mapping[str, Any]) -> None:
        text = json.dumps(settings, sort_keys=True)
        self._settings = json.loads(text)
        self._path = folder / f"{hashlib.sha256(text.encode()).hexdigest()[:20]}.json"

    def load(self) -> list[Record]:
        """Nothing if the file is absent or damaged, since it can be computed again."""
        try:
            saved = json.loads(self._path.read_bytes())
            return list(saved["records"]) if saved["settings"] == self._settings else []
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            return []

    def save(self, records: list[Record]) -> None:
        write_atomically(self._path, json.dumps({"settings": self._settings, "records": records}))
