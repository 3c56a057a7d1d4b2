import numpy as np
import pytest

from lagweave import InputError
from lagweave.systems import add_noise, correlated_gaussians


def test_noise_scales_with_each_variable_of_each_realisation():
    clean = correlated_gaussians(20_000, 0.5, realisations=2) * [[[1, 100]], [[0.01, 5]]]
    noise = add_noise(clean, 0.2) - clean
    np.testing.assert_allclose(noise.std(axis=1) / clean.std(axis=1), 0.2, rtol=0.03)


@pytest.mark.parametrize(
    "clean", [correlated_gaussians(20_000, 0.0), np.random.default_rng(0).normal(size=(20_000, 2))]
)
def test_noise_is_independent_of_data_from_the_same_seed(clean):
    noise = add_noise(clean, 1.0) - clean
    np.testing.assert_allclose(np.corrcoef(clean.T, noise.T), np.eye(4), atol=0.03)


def test_gaps_stay_gaps_and_the_input_is_untouched():
    clean = np.array([1.0, np.nan, 3.0, 4.0])
    assert np.isnan(add_noise(clean, 0.1)).tolist() == [False, True, False, False]
    np.testing.assert_array_equal(clean, [1, np.nan, 3, 4])
    np.testing.assert_array_equal(add_noise(clean, 0), clean)


@pytest.mark.parametrize(
    ("data", "share", "message"),
    [([1, 2], -0.1, "share is -0.1"), ([], 0.1, r"shape \(0,\)"), ([1, np.inf], 0.1, "infinity")],
)
def test_bad_arguments_are_named(data, share, message):
    with pytest.raises(InputError, match=message):
        add_noise(data, share)
