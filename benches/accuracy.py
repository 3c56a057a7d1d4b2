"""How many true links each method finds, and how many absent ones it reports.

    .venv-bench/bin/python benches/accuracy.py
    .venv-bench/bin/python benches/accuracy.py --methods lagweave --rows held-out

Links are counted over ordered pairs of different series. The peers' results are cached under
build/accuracy, so only the first run is slow. setup_peers.py installs the peers.
"""

import argparse
from dataclasses import asdict, dataclass

import numpy as np
from accuracy_methods import DEFAULT, METHODS, Method, Pcmci
from accuracy_rows import CMIKNN_ROWS, HELD_OUT_ROWS, MAIN_ROWS, ROWS
from held_out_systems import Truth
from report import BUILD, Goal, describe, figure, machine, notify, print_table, write_json
from tqdm import tqdm

GROUPS = {"main": MAIN_ROWS, "held-out": HELD_OUT_ROWS, "few": CMIKNN_ROWS}
TITLES = {
    "main": "Systems with goals",
    "held-out": "Held-out systems",
    "few": "Beside PCMCI with CMIknn, on the same few realisations",
}


@dataclass(frozen=True)
class Share:
    """Links reported out of those possible."""

    reported: int
    possible: int

    @property
    def percent(self) -> float:
        return 100 * self.reported / self.possible

    def __str__(self) -> str:
        return f"{self.percent:.1f} ({self.reported}/{self.possible})" if self.possible else ""


@dataclass(frozen=True)
class Score:
    row: str
    method: str
    realisations: int
    found: Share
    false: Share
    seconds: float
    """Mean CPU time of one network."""


def score(row: str, method: Method, realisations: list[Truth]) -> list[Score]:
    outcomes = [method.run(data) for data, _ in tqdm(realisations, leave=False, disable=None)]
    seconds = float(np.mean([outcome.seconds for outcome in outcomes]))
    true = np.array([graph for _, graph in realisations])
    absent = ~true & ~np.eye(true.shape[1], dtype=bool)
    scores = []
    for title in outcomes[0].links:
        reported = np.array([outcome.links[title] for outcome in outcomes])
        found, false = (Share(int(reported[of].sum()), int(of.sum())) for of in (true, absent))
        scores.append(Score(row, title, len(realisations), found, false, seconds))
    return scores


def goal_cell(goal: Goal | None, share: Share, method: str) -> str:
    if goal is None or method != DEFAULT:
        return ""
    return f"{goal.describe()}: {goal.verdict(share.percent)}"


def print_scores(title: str, scores: list[Score]) -> None:
    columns = [
        ("System", [ROWS[s.row].title for s in scores]),
        ("Runs", [str(s.realisations) for s in scores]),
        ("Method", [s.method for s in scores]),
        ("True links found, %", [str(s.found) for s in scores]),
        ("Must / aim", [goal_cell(ROWS[s.row].found, s.found, s.method) for s in scores]),
        ("Absent links reported, %", [str(s.false) for s in scores]),
        ("Must", [goal_cell(ROWS[s.row].false, s.false, s.method) for s in scores]),
        ("CPU s a network", [figure(s.seconds) for s in scores]),
    ]
    filled = {name: cells for name, cells in columns if any(cells)}
    print_table(title, list(filled), zip(*filled.values(), strict=True))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--rows", nargs="+", choices=[*GROUPS, *ROWS], default=list(GROUPS))
    parser.add_argument("--realisations", type=int, metavar="N", help="use at most the first N")
    parser.add_argument("--seed", type=int, default=0, help="another seed gives fresh data")
    arguments = parser.parse_args()
    if arguments.realisations is not None and arguments.realisations < 1:
        parser.error("--realisations must be 1 or more")
    if arguments.seed < 0:
        parser.error("--seed must be 0 or more")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    print(f"Machine: {describe(machine())}")
    for name in arguments.methods:
        if isinstance(method := METHODS[name], Pcmci):
            print(f"\nPCMCI: {describe(asdict(method))}")

    every_score: list[Score] = []
    for group, rows in GROUPS.items():
        methods = [name for name in arguments.methods if name != "cmiknn" or rows is CMIKNN_ROWS]
        scores = []
        for key, row in rows.items():
            if methods and (group in arguments.rows or key in arguments.rows):
                realisations = row.draw(arguments.seed, arguments.realisations)
                for name in methods:
                    notify(f"{key}: {name}")
                    scores += score(key, METHODS[name], realisations)
        if scores:
            print_scores(TITLES[group], scores)
        every_score += scores
    write_json(
        BUILD / "accuracy.json",
        {"machine": machine(), "seed": arguments.seed, "scores": [asdict(s) for s in every_score]},
    )


if __name__ == "__main__":
    main()
