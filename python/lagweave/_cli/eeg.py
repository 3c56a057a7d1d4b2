"""`lagweave eeg`."""

import argparse
from typing import Any

from lagweave import eeg
from lagweave._cli import cluster, options, output, windows

_OWN_DEFAULTS = ("laplacian", "resample", "seconds", "step", "surrogates")


def register(subparsers: "argparse._SubParsersAction[Any]") -> None:
    parser = windows.command(subparsers, "eeg", "follow the coupling between EEG hemispheres")
    parser.set_defaults(run=_run)
    for action in parser._actions:
        if action.dest == "max_lag":
            action.help = "offer lags 0 to L, in resampled samples (default 20)"
    add = parser.add_argument
    add("--pairs", metavar="A:B,C:D", help="each both ways (default C3:C4,T7:T8,F3:F4,P3:P4)")
    add("--bad", metavar="A,B", help="channels to use neither in a pair nor as a neighbour")
    parser.argument_default = argparse.SUPPRESS
    add("--no-laplacian", dest="laplacian", action="store_false", help="take channels as recorded")
    add(
        "--resample", type=_rate, metavar="HZ", help="the rate to analyse at, or none (default 100)"
    )
    add("--seconds", type=float, metavar="S", help="the duration of each window (default 30)")
    add("--step", type=float, metavar="S", help="between starts (default: no overlap)")
    add("--surrogates", type=int, metavar="M", help="give each coupling a p-value")


def _rate(text: str) -> float | None:
    try:
        return None if text.lower() == "none" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a rate in Hz, or none, not {text!r}") from None


def _run(args: argparse.Namespace) -> None:
    output.check(args)
    recording = windows.opened(args)
    with cluster.chosen(args) as long_run:
        track = eeg(
            recording,
            pairs=windows.pairs(args.pairs, recording.names),
            bad=options.variables(args.bad, recording.names),
            **{name: value for name, value in vars(args).items() if name in _OWN_DEFAULTS},
            **long_run,
            **options.chosen(args),
        )
    output.deliver(track, args)
