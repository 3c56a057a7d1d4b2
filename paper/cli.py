"""The command line of `python -m paper`."""

import argparse
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from paper.experiments import EXPERIMENTS, Experiment
from paper.files import write_atomically
from paper.report import Report, with_section
from paper.runner import Runner

_ROOT = Path(__file__).resolve().parent.parent
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.experiments if name not in EXPERIMENTS]:
        parser.error(f"there is no experiment {unknown[0]!r}; choose from {', '.join(EXPERIMENTS)}")
    names = options.experiments or list(EXPERIMENTS)
    try:
        sections = [_run(name, f"[{n}/{len(names)}]", options) for n, name in enumerate(names, 1)]
        write_atomically(options.output / "report.md", "\n".join(sections))
    except KeyboardInterrupt:
        print("\nInterrupted. The same command resumes from here.", file=sys.stderr)
        return _INTERRUPTED
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    print(f"The tables and figures are in {options.output / 'report.md'}", file=sys.stderr)
    return 0


def _run(name: str, place: str, options: argparse.Namespace) -> str:
    """Run one experiment, print its tables, and return its section of the report."""
    experiment, started = EXPERIMENTS[name], time.monotonic()
    count = options.realisations or (experiment.documented if options.docs else experiment.quick)
    print(f"{place} {name}", file=sys.stderr)
    report = _annotated(
        experiment, Runner(options.output / "cache", count, options.seed, options.threads)
    )
    section = f"## {experiment.title}\n\n{report.publish(name, options.output)}"
    write_atomically(options.output / f"{name}.md", section)
    if options.docs:
        page = _ROOT / "docs" / "paper.md"
        text = report.publish(name, page.parent)
        write_atomically(page, with_section(page.read_text(encoding="utf-8"), name, text))
    print(section, flush=True)
    print(f"{place} {name} took {time.monotonic() - started:.0f} s", file=sys.stderr)
    return section


def _annotated(experiment: Experiment, runner: Runner) -> Report:
    """The experiment's report, with what it rests on and any warning from lagweave."""
    report = experiment.run(runner)
    basis = f"Realisations: {runner.realisations}. Seed: {runner.seed}."
    warned = [f"**Warned {count} times:** {message}" for message, count in runner.warned.items()]
    return Report([basis, *report.blocks, *warned], figure=report.figure, caption=report.caption)


def _parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:24}{one.title}" for name, one in EXPERIMENTS.items())
    parser = argparse.ArgumentParser(
        prog="python -m paper",
        description="Repeat the simulations of Vlachos and Kugiumtzis (2010), and compare.",
        epilog=f"experiments:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("experiments", nargs="*", metavar="EXPERIMENT", help="which to run (default: all)")
    add(
        "-n",
        "--realisations",
        type=_at_least(1),
        metavar="N",
        help="the paper has 100 (default: 1 to 10, by the experiment's cost)",
    )
    add("--docs", action="store_true", help="refresh docs/paper.md, with its counts by default")
    add("--seed", type=_at_least(0), default=0, help="of the simulations (default: 0)")
    add("--threads", type=_at_least(1), metavar="N", help="(default: all cores)")
    add(
        "--output",
        type=Path,
        default=_ROOT / "build" / "paper",
        metavar="FOLDER",
        help="for the report and the finished realisations (default: build/paper)",
    )
    return parser


def _at_least(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} up")
        return int(text)

    return parse
