"""Goals, Markdown tables and the record of the machine, shared by the benchmarks."""

import json
import os
import platform
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

BUILD = Path(__file__).resolve().parent.parent / "build"


@dataclass(frozen=True)
class Goal:
    """A bound that must hold, and a harder one to aim for."""

    must: float
    aim: float | None = None
    at_most: bool = False

    def describe(self, number_format: str = "g") -> str:
        bounds = [format(b, number_format) for b in (self.must, self.aim) if b is not None]
        return ("≤ " if self.at_most else "≥ ") + " / ".join(bounds)

    def verdict(self, value: float) -> str:
        if not self._reaches(value, self.must):
            return "MISSED"
        if self.aim is None:
            return "met"
        return "aim met" if self._reaches(value, self.aim) else "must met"

    def _reaches(self, value: float, bound: float) -> bool:
        return value <= bound if self.at_most else value >= bound


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n## {title}\n")
    for cells in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(cells)} |", flush=True)


def figure(value: float) -> str:
    """Three significant digits, and no exponent for large values."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def notify(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def machine() -> dict[str, Any]:
    wanted = {"lagweave", "numpy", "scipy", "tigramite", "jpype1"}
    installed = {package.name.lower(): package.version for package in metadata.distributions()}
    return {
        "processor": _processor(),
        "cores": usable_cores(),
        "system": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
        **{name: installed[name] for name in sorted(wanted & installed.keys())},
    }


def describe(facts: dict[str, Any]) -> str:
    return ", ".join(f"{name} {value}" for name, value in facts.items())


def write_json(path: Path, content: object) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content, indent=1) + "\n", encoding="utf-8")


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    for line in cpuinfo.read_text().splitlines() if cpuinfo.exists() else ():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
