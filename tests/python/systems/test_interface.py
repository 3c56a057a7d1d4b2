"""What every simulator promises: shapes, seeding and clear errors."""

import os
import subprocess
import sys
from functools import partial

import numpy as np
import pytest

from lagweave import InputError, systems

SIMULATORS = {
    "driven_henon": (systems.driven_henon, 2),
    "two_way_henon": (systems.two_way_henon, 2),
    "henon_chain": (systems.henon_chain, 5),
    "var5": (systems.var5, 5),
    "nlvar3": (systems.nlvar3, 3),
    "lorenz": (systems.lorenz, 3),
    "rossler_lorenz": (systems.rossler_lorenz, 2),
    "mackey_glass": (systems.mackey_glass, 2),
    "linear_pair": (systems.linear_pair, 2),
    "linear_pair_order_two": (systems.linear_pair_order_two, 2),
    "correlated_gaussians": (partial(systems.correlated_gaussians, correlation=0.5), 2),
}
every_simulator = pytest.mark.parametrize(
    ("simulate", "variables"), SIMULATORS.values(), ids=SIMULATORS
)


@every_simulator
def test_a_seed_gives_the_same_first_realisation_alone_or_among_others(simulate, variables):
    alone, several = simulate(30, rng=7), simulate(30, realisations=3, rng=7)
    assert alone.shape == (30, variables)
    assert several.shape == (3, 30, variables)
    assert alone.dtype == several.dtype == np.float64
    np.testing.assert_array_equal(alone, several[0])
    assert not np.allclose(several[0], several[1])
    assert not np.allclose(alone, simulate(30, rng=8))


@every_simulator
@pytest.mark.parametrize(
    "bad", [{"n": 0}, {"n": 10.5}, {"realisations": 0}, {"realisations": True}, {"rng": -1}]
)
def test_bad_common_arguments_are_named(simulate, variables, bad):
    [(name, value)] = bad.items()
    with pytest.raises(InputError, match=f"{name} is {value}. Pass"):
        simulate(**{"n": 10, **bad})


def test_a_seed_gives_the_same_series_whichever_instructions_numpy_uses():
    names = [name for name in SIMULATORS if name != "correlated_gaussians"]
    script = (
        "import zlib; from lagweave import systems\n"
        f"print([zlib.crc32(getattr(systems, name)(50)) for name in {names}])"
    )
    optional = np.show_config("dicts")["SIMD Extensions"].get("found", [])
    plain = os.environ | {"NPY_DISABLE_CPU_FEATURES": " ".join(optional)}
    command = [sys.executable, "-c", script]
    assert subprocess.check_output(command, env=plain) == subprocess.check_output(command)


def test_one_realisation_keeps_its_axis():
    assert systems.var5(1, realisations=1).shape == (1, 1, 5)


def test_a_generator_is_advanced_and_reproducible():
    rng = np.random.default_rng(3)
    first, second = systems.linear_pair(20, rng=rng), systems.linear_pair(20, rng=rng)
    assert not np.allclose(first, second)
    np.testing.assert_array_equal(first, systems.linear_pair(20, rng=np.random.default_rng(3)))


@pytest.mark.parametrize(
    ("simulate", "options", "message"),
    [
        (systems.driven_henon, {"coupling": float("nan")}, "coupling is nan"),
        (systems.driven_henon, {"coupling": 50}, "coupling is 50.*diverged"),
        (systems.two_way_henon, {"coupling": 0.1}, "coupling is 0.1. Pass two numbers"),
        (systems.two_way_henon, {"coupling": (0.1, "a")}, r"coupling\[1\] is 'a'"),
        (systems.henon_chain, {"series": 2}, "series is 2.*3 or more"),
        (systems.lorenz, {"sampling_time": 0}, "sampling_time is 0.*above 0"),
        (systems.rossler_lorenz, {"coupling": 1e6}, "coupling is 1000000.0.*diverged"),
        (systems.mackey_glass, {"delays": (17, 0)}, "delays is.*1 or more"),
    ],
)
def test_bad_parameters_are_named(simulate, options, message):
    with pytest.raises(InputError, match=message):
        simulate(10, **options)
