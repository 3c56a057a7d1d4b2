import numpy as np
import pytest

import lagweave as lw


def white_drive(rng, n=200):
    x = rng.normal(size=n + 1)
    return np.c_[x[1:], x[:-1] + 0.3 * rng.normal(size=n)]


@pytest.mark.parametrize("stop", [lw.Ratio(), lw.Significance()])
def test_the_driver_is_found(henon, stop):
    result = lw.coupling(henon, "x", "y", surrogates=19, stop=stop)
    assert result.pvalue == pytest.approx(0.05)
    assert result.r > max(0, *result.null_r)
    assert result.s > max(0, *result.null_s)
    assert repr(result).startswith("x drives y, at delay")


def test_with_no_source_component_the_measures_are_zero(henon):
    result = lw.coupling(henon, "y", "x", surrogates=19)
    assert (result.delays, result.r, result.s, result.pvalue) == ((), 0, 0, 1)
    assert repr(result).startswith("No evidence that y drives x")


def test_an_untested_link_is_not_claimed(henon):
    result = lw.coupling(henon, "x", "y")
    assert (result.pvalue, result.r_pvalue, result.s_pvalue) == (None, None, None)
    assert "may drive" in repr(result)
    assert "needs 19 surrogates" in repr(lw.coupling(henon, "x", "y", surrogates=5))


def test_other_series_are_ignored(henon):
    beside = lw.coupling(np.c_[henon.values, np.full(1024, np.nan)], 0, 1)
    alone = lw.coupling(henon, 0, 1)
    assert (beside.r, beside.s, beside.rows) == (alone.r, alone.s, alone.rows)


def test_the_pvalues_follow_from_the_surrogates():
    result = lw.coupling(np.random.default_rng(0).normal(size=(200, 2)), 0, 1, surrogates=40)
    assert len(result.null_information) == len(result.null_r) == len(result.null_s) == 40
    assert result.pvalue == (sum(np.array(result.null_information) >= result.information) + 1) / 41
    for pvalue, observed, null in [
        (result.r_pvalue, result.r, result.null_r),
        (result.s_pvalue, result.s, result.null_s),
    ]:
        rank = sum(np.array(null) < observed) + 1
        assert pvalue == pytest.approx(1 - (rank - 0.326) / (40 + 1.348))


def test_the_pvalue_keeps_its_level_on_independent_series():
    pairs = np.random.default_rng(0).normal(size=(200, 130, 2))
    for time in range(1, 130):
        pairs[:, time] += 0.5 * pairs[:, time - 1]
    pvalues = [lw.coupling(pair[30:], 0, 1, surrogates=19, max_lag=1).pvalue for pair in pairs]
    # 10 are expected, and over 23 have a chance of 7e-5.
    assert sum(pvalue <= 0.05 for pvalue in pvalues) <= 23


@pytest.mark.parametrize("seed", range(10))
def test_a_link_into_a_target_without_memory_is_found(seed):
    result = lw.coupling(white_drive(np.random.default_rng(seed)), 0, 1, surrogates=40)
    assert result.pvalue == 1 / 41
    assert 1 in result.delays


def test_a_delay_is_the_lag_plus_the_first_step():
    x, noise = np.random.default_rng(0).normal(size=(2, 400))
    data = np.c_[x, np.roll(x, 5) + 0.1 * noise]
    result = lw.coupling(data, 0, 1, horizon=(3,), stop=lw.Fixed(1))
    assert (result.embedding.components, result.delays) == (((0, 2),), (5,))


def test_an_embedding_of_the_source_alone_is_compared_with_a_random_neighbour():
    result = lw.coupling(white_drive(np.random.default_rng(0)), 0, 1, components=[("x0", 0)])
    assert (result.r, result.reduced_error) == pytest.approx((1, np.sqrt(2)))
