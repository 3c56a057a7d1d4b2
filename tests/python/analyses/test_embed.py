import inspect

import numpy as np
import pytest

import lagweave as lw

X, Y = 0, 1
EVERY_LAG = {(variable, lag) for variable in (X, Y) for lag in range(6)}


def offered(embedding):
    return set(embedding.cycles[0].candidates)


@pytest.mark.parametrize("criterion", ["cmi", "mi"])
def test_the_driver_needs_only_its_own_two_lags(henon, criterion):
    embedding = lw.embed(henon, "x", criterion=criterion)
    assert embedding.components == ((X, 0), (X, 1))
    assert repr(embedding).startswith("x[n+1] <- x[n], x[n-1]\n2 components from 1018 rows")


@pytest.mark.parametrize(
    ("target", "candidates", "future", "variables"),
    [
        pytest.param("y", "y", [(Y, -1)], {Y}, id="univariate"),
        pytest.param("y", "x", [(Y, -1)], {X}, id="cross"),
        pytest.param("y", None, [(Y, -1)], {X, Y}, id="mixed"),
        pytest.param(None, None, [(X, -1), (Y, -1)], {X, Y}, id="full"),
    ],
)
def test_the_four_kinds_of_modelling(henon, target, candidates, future, variables):
    embedding = lw.embed(henon, target, candidates=candidates)
    assert list(embedding.future) == future
    assert offered(embedding) == {pair for pair in EVERY_LAG if pair[0] in variables}
    assert {component.variable for component in embedding.components} == variables


@pytest.mark.parametrize("max_lag", [[2, 5], (2, 5), np.array([2, 5]), {"x": 2}, {0: 2, "y": 5}])
def test_each_variable_may_have_its_own_lags(henon, max_lag):
    embedding = lw.embed(henon, "y", max_lag=max_lag)
    assert offered(embedding) == EVERY_LAG - {(X, 3), (X, 4), (X, 5)}


@pytest.mark.parametrize(
    ("horizon", "steps"), [(3, (1, 2, 3)), ((4, 1), (1, 4)), ([2], (2,)), ({"y": 2}, (1, 2))]
)
def test_horizons(henon, horizon, steps):
    embedding = lw.embed(henon, "y", horizon=horizon)
    assert embedding.horizon == steps
    assert embedding.rows == 1024 - 5 - steps[-1]


@pytest.mark.parametrize("horizon", [[1, (2, 3)], {"y": (2, 3)}])
def test_each_target_may_have_its_own_horizon(henon, horizon):
    assert lw.embed(henon, horizon=horizon).future == ((X, -1), (Y, -2), (Y, -3))


def test_the_automatic_horizon_is_a_quarter_and_a_half_of_an_oscillation():
    x = np.random.default_rng(0).normal(size=4000)
    for time in range(2, len(x)):
        x[time] += 2 * 0.98 * np.cos(2 * np.pi / 24) * x[time - 1] - 0.98**2 * x[time - 2]
    assert lw.embed(x, horizon="auto", stop=lw.Fixed(1)).horizon == pytest.approx((1, 6, 12), abs=1)


def test_the_automatic_horizon_says_when_it_finds_nothing(henon):
    with pytest.warns(lw.LagweaveWarning, match="of y has no clear minimum"):
        assert lw.embed(henon, "y", horizon="auto").horizon == (1,)


@pytest.mark.parametrize(("criterion", "score"), [("cmi", "gain"), ("mi", "total")])
def test_cycles_hold_the_evidence_for_each_decision(henon, criterion, score):
    embedding = lw.embed(henon, "y", criterion=criterion, stop=lw.Ratio(0.9))
    left = set(EVERY_LAG)
    for cycle in embedding.cycles:
        assert set(cycle.candidates) == left
        assert cycle.winner == cycle.candidates[np.argmax(cycle.scores)]
        assert getattr(cycle, score) == pytest.approx(max(cycle.scores))
        assert cycle.accepted == ((cycle.total - cycle.gain) / cycle.total <= 0.9)
        left.remove(cycle.winner)
    assert embedding.components == tuple(cycle.winner for cycle in embedding.cycles[:-1])
    assert not embedding.cycles[-1].accepted


def test_fixed_continues_the_same_selection(henon):
    free, fixed = lw.embed(henon, "y"), lw.embed(henon, "y", stop=lw.Fixed(6))
    assert (len(fixed.components), fixed.stopped) == (6, "fixed")
    assert fixed.components[: len(free.components)] == free.components


def test_the_result_says_why_it_stopped_short(henon):
    capped = lw.embed(henon, "y", max_components=1)
    assert (len(capped.components), capped.stopped) == (1, "max_components")
    spent = lw.embed(henon, "y", max_lag=0, stop=lw.Fixed(5))
    assert (len(spent.components), spent.stopped) == (2, "no_candidates")


def test_significance_keeps_only_what_passes_its_test(henon):
    embedding = lw.embed(henon, "y", stop=lw.Significance(0.02, draws=99))
    assert {(Y, 0), (Y, 1)} < set(embedding.components)
    assert embedding.cycles[0].pvalue == pytest.approx(0.01)
    least_gain = 0.75 / np.sqrt(10 * embedding.rows)
    for cycle in embedding.cycles:
        assert (cycle.pvalue is not None) == (cycle.gain > least_gain)
        assert cycle.accepted == (cycle.gain > least_gain and cycle.pvalue <= 0.02)


def test_a_fully_explained_driver_takes_no_link_from_its_response():
    pairs = lw.systems.driven_henon(1024, realisations=60)
    back = [lw.network(pair, targets=0).adjacency[1, 0] for pair in pairs]
    # At the level of 0.05, 3 are expected, and over 10 have a chance of 2e-4.
    assert sum(back) <= 10


def test_significance_finds_nothing_in_noise_where_the_ratio_rule_must():
    noises = np.random.default_rng(0).normal(size=(40, 200, 2))
    tested = [lw.embed(noise, 0, stop=lw.Significance()) for noise in noises]
    # 2 are expected, and over 9 have a chance of 2e-5.
    assert sum(bool(embedding.components) for embedding in tested) <= 9
    assert lw.embed(noises[0], 0).components


def test_a_generator_gives_a_seed_that_repeats_the_result(henon):
    first = lw.embed(henon, "y", rng=np.random.default_rng(5))
    assert lw.embed(henon, "y", rng=first.settings.seed) == first
    assert lw.embed(henon, "y", rng=np.random.default_rng(6)).settings != first.settings


@pytest.mark.parametrize(
    ("function", "arguments"), [(lw.embed, ()), (lw.coupling, (0, 1)), (lw.network, ())]
)
def test_help_gives_the_true_defaults(henon, function, arguments):
    short = henon.values[:200]
    call = inspect.signature(function).bind(short, *arguments)
    call.apply_defaults()
    assert {"max_lag", "stop", "k", "rng", "mask", "threads"} < call.kwargs.keys()
    assert all(f"{name}: " in function.__doc__ for name in call.kwargs)
    assert function(*call.args, **call.kwargs) == function(short, *arguments)


def test_help_lists_only_the_options_that_apply():
    names = list(inspect.signature(lw.mutual_information).parameters)
    assert names == ["x", "y", "k", "theiler", "scale", "detrend", "rng", "threads", "progress"]
