"""Check that lagweave and its peers give the same estimates, and time them on all cores.

    .venv-bench/bin/python benches/speed.py                    every section
    .venv-bench/bin/python benches/speed.py costs cliffs       these two need no peers
    .venv-bench/bin/python benches/speed.py --chart speed.svg  only draw the saved results

Each section prints a Markdown table and saves its figures under build/speed. Run it on an idle
machine. The exit status is 1 if any estimates differ. setup_peers.py installs the peers.
"""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from report import BUILD, describe, machine, write_json
from speed_cliffs import check_cliffs
from speed_costs import measure_costs
from speed_peers import Agreement, Race, check_agreement, race_embeddings, race_estimates
from timing import FULL, QUICK, Effort

from lagweave import _core

RESULTS = BUILD / "speed"
SECTIONS: dict[str, Callable[[Effort, list[str]], Sequence[Any]]] = {
    "agreement": lambda effort, simd: check_agreement(),
    "embeddings": race_embeddings,
    "estimates": race_estimates,
    "costs": lambda effort, simd: measure_costs(effort),
    "cliffs": lambda effort, simd: check_cliffs(effort),
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; or all")
    parser.add_argument("--quick", action="store_true", help="few repeats, and no large cases")
    parser.add_argument("--chart", type=Path, metavar="FILE", help="draw the saved speed-ups")
    parser.add_argument(
        "--also-simd",
        nargs="*",
        choices=["avx2", "sse4.2", "neon", "portable"],
        default=["avx2"] if _core.simd_backend() == "avx512" else [],
        help="other instruction sets to report; by default avx2, where avx512 is in use",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - {*SECTIONS, "all"}:
        parser.error(f"no section {', '.join(sorted(unknown))}: choose from {', '.join(SECTIONS)}")
    if "all" in arguments.sections or not (arguments.sections or arguments.chart):
        arguments.sections = list(SECTIONS)
    return arguments


def main() -> None:
    arguments = parse_arguments()
    facts = machine() | {"simd": _core.simd_backend()}
    if arguments.sections:
        print(f"Machine: {describe(facts)}")
    agreed = True
    for name in arguments.sections:
        rows = SECTIONS[name](QUICK if arguments.quick else FULL, arguments.also_simd)
        saved = {"machine": facts, "quick": arguments.quick, "rows": [asdict(row) for row in rows]}
        write_json(RESULTS / f"{name}.json", saved)
        agreed &= all(row.agrees for row in rows if isinstance(row, Agreement | Race))
    if arguments.chart:
        from speed_chart import draw_chart

        draw_chart(RESULTS, arguments.chart)
    if not agreed:
        sys.exit("Some estimates differ from the peers', so their times cannot be compared.")


if __name__ == "__main__":
    main()
