"""The paper's stable results, on the first realisations of the default seed."""

from dataclasses import replace
from itertools import product

import pytest
from paper import measures, published
from paper.experiments import gaussians, henon, linear, mackey_glass, rossler_lorenz
from paper.forms import X, Y
from paper.runner import Runner

COLUMNS = list(product(("mi", "cmi"), (X, Y)))


@pytest.fixture
def runner(tmp_path):
    runners = []

    def make(realisations):
        runners.append(Runner(tmp_path, realisations))
        return runners[-1]

    yield make
    assert not [message for one in runners for message in one.warned]


def assert_stable_cells(study, cells, runner, least):
    """Each cell whose published count is `least` or more has the same commonest form."""
    expected = {
        column: form
        for column, cell in zip(COLUMNS, cells, strict=True)
        for form, count in cell.items()
        if count >= least
    }
    found = {
        (criterion, target): replace(study, criterion=criterion, target=target).commonest(runner)
        for criterion, target in expected
    }
    assert expected
    assert found == expected


@pytest.mark.parametrize(("coupling", "cells"), published.DRIVEN_HENON.items())
def test_driven_henon_under_both_criteria_in_both_directions(runner, coupling, cells):
    assert_stable_cells(henon.driven_study(coupling), cells, runner(3), least=100)


@pytest.mark.parametrize("coupling", [0.0, 0.6])
def test_noisy_driven_henon(runner, coupling):
    cells = published.NOISY_DRIVEN_HENON[coupling]
    assert_stable_cells(henon.driven_study(coupling, noise=0.2), cells, runner(5), least=85)


@pytest.mark.parametrize(("coupling", "target"), list(product(published.TWO_WAY_HENON, (X, Y))))
def test_two_way_henon_r_and_s(runner, coupling, target):
    study = henon.two_way_study(coupling, target)
    form, count = next(iter(published.TWO_WAY_HENON[coupling][target].items()))
    if count >= 95:
        assert study.commonest(runner(3)) == form
    found = study.strength(runner(20), form)
    assert found.r == pytest.approx(published.TWO_WAY_R[coupling][target], abs=0.01)
    assert found.s == pytest.approx(published.TWO_WAY_S[coupling][target], abs=0.04)


MISPRINT = pytest.mark.xfail(
    reason="under I0 the paper has y2 where we find y1; see docs/paper.md",
    raises=AssertionError,
    strict=True,
)


@pytest.mark.parametrize("coupling", [0.0, 2.0, pytest.param(4.0, marks=MISPRINT)])
def test_rossler_lorenz(runner, coupling):
    cells = published.ROSSLER_LORENZ[coupling]
    assert_stable_cells(rossler_lorenz.study(coupling), cells, runner(1), least=99)


@pytest.mark.parametrize(("delay", "dimension"), published.MACKEY_GLASS_DIMENSION.items())
def test_mackey_glass_under_the_automatic_horizon(runner, delay, dimension):
    study = mackey_glass.study((delay, delay), 0.0)
    for record in runner(3).each(study.simulation, measures.embedding, **study.options):
        assert [word[0] for word in record["form"].split()] == ["y"] * dimension
        if delay in published.MACKEY_GLASS_STEPS:
            steps = [1, *published.MACKEY_GLASS_STEPS[delay]]
            assert record["steps"] == pytest.approx(steps, abs=1)


@pytest.mark.parametrize("coupling", [0.4, 0.5])
def test_linear_system_of_order_one(runner, coupling):
    assert linear.order_one_study(coupling, 4096, Y).forms(runner(3)) == ["x0 y0"] * 3


def test_linear_system_of_order_two(runner):
    assert linear.order_two_study(4096, X).commonest(runner(7)) == "x0 x1"


def test_cmi_is_less_biased_than_mi_in_many_dimensions(runner):
    matrix = gaussians.equal_correlation(10, 0.9)
    mi, cmi = gaussians.mean_bias(runner(3), 4096, matrix, x_size=1, z_size=8)
    assert abs(cmi) < abs(mi) / 3
