"""Every experiment, in the paper's order."""

from collections.abc import Callable
from typing import NamedTuple

from paper.experiments import gaussians, henon, linear, lorenz, mackey_glass, rossler_lorenz
from paper.report import Report
from paper.runner import Runner


class Experiment(NamedTuple):
    title: str
    run: Callable[[Runner], Report]
    quick: int
    """The realisations of a default run."""
    documented: int
    """The realisations behind the docs page."""


EXPERIMENTS = {
    "bias": Experiment("Bias of MI and CMI on Gaussians", gaussians.bias, 1, 3),
    "lorenz": Experiment("Cycles on the Lorenz system", lorenz.cycles, 3, 10),
    "henon": Experiment("Driven Hénon maps", henon.driven, 10, 100),
    "henon-noisy": Experiment("Driven Hénon maps with noise", henon.noisy, 10, 100),
    "henon-two-way": Experiment("Two-way Hénon maps", henon.two_way, 10, 100),
    "rossler": Experiment("Rössler-Lorenz", rossler_lorenz.clean, 5, 100),
    "rossler-noisy": Experiment("Rössler-Lorenz with noise", rossler_lorenz.noisy, 5, 100),
    "rossler-horizon": Experiment("R and S against T", rossler_lorenz.horizons, 3, 10),
    "rossler-power": Experiment("Power of the surrogate test", rossler_lorenz.power, 3, 20),
    "rossler-threshold": Experiment("R against A and N", rossler_lorenz.thresholds, 3, 20),
    "mackey-glass-uncoupled": Experiment("Automatic horizon", mackey_glass.uncoupled, 3, 20),
    "mackey-glass": Experiment("Coupled Mackey-Glass", mackey_glass.coupled, 1, 3),
    "linear": Experiment("Linear system of order one", linear.order_one, 10, 100),
    "linear-order-two": Experiment("Linear system of order two", linear.order_two, 10, 100),
}
