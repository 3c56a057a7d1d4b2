import numpy as np
import pytest

from lagweave import InputError
from lagweave.systems import correlated_gaussians, gaussian_information

MATRIX = np.array([[1, 0.6, 0.5], [0.6, 1, -0.2], [0.5, -0.2, 1]])


def test_samples_have_the_correlation_asked_for():
    np.testing.assert_allclose(np.cov(correlated_gaussians(100_000, MATRIX).T), MATRIX, atol=0.02)


def test_a_pair_has_the_closed_form():
    assert gaussian_information(0.6, 0, 1) == pytest.approx(-np.log(1 - 0.36) / 2)


def test_conditional_information_is_that_of_the_partial_correlation():
    partial = (0.6 + 0.5 * 0.2) / np.sqrt((1 - 0.25) * (1 - 0.04))
    assert gaussian_information(MATRIX, 0, 1, 2) == pytest.approx(-np.log(1 - partial**2) / 2)


def test_the_chain_rule_holds():
    parts = gaussian_information(MATRIX, 0, 2) + gaussian_information(MATRIX, [0], [1], [2])
    assert gaussian_information(MATRIX, 0, range(1, 3)) == pytest.approx(parts)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((1.0, 0, 1), "correlation is 1.0"),
        (("high", 0, 1), "correlation is a str"),
        ((np.ones((2, 3)), 0, 1), r"shape \(2, 3\)"),
        (([[1, 0.5], [0.1, 1]], 0, 1), "symmetric"),
        ((np.ones((3, 3)), 0, 1), "not positive definite"),
        ((MATRIX, 0, 3), "y is 3. Pass columns from 0 to 2"),
        ((MATRIX, 0.5, 1), "column of x is 0.5"),
        ((MATRIX, (), 1), "at least one column"),
        ((MATRIX, 0, 1, 1), "only once"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        gaussian_information(*arguments)
