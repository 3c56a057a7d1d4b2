"""Whatever the input, an analysis gives a finite result that saves whole, or a LagweaveError."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagweave as lw

pytestmark = pytest.mark.filterwarnings("error", "ignore::lagweave.LagweaveWarning")

LARGEST = np.finfo(float).max
EXTREMES = [0.0, -0.0, 1.0, 5e-324, -5e-324, 1e-300, 1e154, LARGEST, -LARGEST]
COLUMNS = {
    "noise": lambda rng, n: rng.normal(size=n),
    "walk": lambda rng, n: rng.normal(size=n).cumsum(),
    "huge": lambda rng, n: rng.uniform(-1, 1, n) * LARGEST,
    "tiny": lambda rng, n: rng.normal(size=n) * 1e-300,
    "subnormal": lambda rng, n: rng.integers(-9, 9, n) * 5e-324,
    "last bits": lambda rng, n: 1 + rng.integers(0, 4, n) * 2.0**-52,
    "extremes": lambda rng, n: rng.choice(EXTREMES, n),
    "coin": lambda rng, n: rng.integers(0, 2, n) * 1.0,
    "periodic": lambda rng, n: np.arange(n) % 3 * 1.0,
    "ramp": lambda rng, n: np.arange(n) * 1.0,
    "one event": lambda rng, n: (np.arange(n) == rng.integers(n)) * 1.0,
    "first only": lambda rng, n: (np.arange(n) == 0) * 1.0,
    "spike": lambda rng, n: np.where(np.arange(n) == n // 2, 1e300, rng.normal(size=n)),
    "gaps": lambda rng, n: np.where(rng.random(n) < 0.05, np.nan, rng.normal(size=n)),
    "constant": lambda rng, n: np.ones(n),
    "missing": lambda rng, n: np.full(n, np.nan),
}


@st.composite
def recordings(draw, fewest_series=1):
    kinds = draw(st.lists(st.sampled_from(list(COLUMNS)), min_size=fewest_series, max_size=4))
    lengths = draw(st.lists(st.integers(40, 130) | st.integers(1, 40), min_size=1, max_size=3))
    rng = np.random.default_rng(draw(st.integers(0, 99)))
    trials = [np.column_stack([COLUMNS[kind](rng, n) for kind in kinds]) for n in lengths]
    return lw.TimeSeries(np.vstack(trials), trial_lengths=lengths)


ESTIMATE_OPTIONS = {
    "k": st.integers(1, 20),
    "theiler": st.integers(0, 12),
    "scale": st.sampled_from(["range", "rank", "zscore", None]),
    "detrend": st.booleans(),
    "rng": st.integers(0, 2**64 - 1),
    "threads": st.integers(1, 3),
}
OPTIONS = ESTIMATE_OPTIONS | {
    "max_lag": st.integers(0, 6),
    "horizon": st.sampled_from([1, 2, (3,), (1, 4), "auto"]),
    "criterion": st.sampled_from(["cmi", "mi"]),
    "stop": st.sampled_from(
        [lw.Ratio(1), lw.Ratio(0.01), lw.Fixed(1), lw.Fixed(9), lw.Significance(0.3)]
    ),
    "max_components": st.integers(1, 6),
    "instantaneous": st.booleans(),
}
options = st.fixed_dictionaries({}, optional=OPTIONS)
NONSENSE = [
    *(None, True, -1, 0, 1.5, math.nan, math.inf, 2**31, 2**63, 2**64, 10**5000, 1j),
    *("", "x", "\ud800", b"x", (), [[]], [None], [-1, 2], [2**70, 1], {}, {"x": 1}, {0: None}),
    *({1, 2}, range(200), np.array(2), np.ones((2, 2)), np.array([]), object(), lw.Ratio),
]


def attempt(function, *arguments, **keywords):
    try:
        return function(*arguments, **keywords)
    except lw.LagweaveError:
        return None


@pytest.fixture(scope="module")
def check(tmp_path_factory):
    path = tmp_path_factory.mktemp("properties") / "result.json"

    def check(result):
        # Saving refuses NaN and infinities, so this also shows that every number is finite.
        result.save(path)
        assert lw.load(path) == result
        assert pickle.loads(pickle.dumps(result)) == result
        assert repr(result)

    return check


@settings(max_examples=200)
@given(recordings(), st.sampled_from([0, None]), options)
def test_embed(check, data, target, options):
    if embedding := attempt(lw.embed, data, target, **options):
        check(embedding)
        assert len(set(embedding.components)) == len(embedding.components)
        assert np.isfinite(embedding.transform(data)).all()
        for new in (None, data):
            forecasts = attempt(embedding.predict, data, new)
            assert forecasts is None or len(forecasts) == len(data.values)
            assert forecasts is None or not np.isinf(forecasts).any()


@settings(max_examples=200)
@given(recordings(2), st.sampled_from([0, 3]), st.sampled_from([None, [(0, 2), (1, 0)]]), options)
def test_coupling(check, data, surrogates, components, options):
    keywords = {"surrogates": surrogates, "components": components, **options}
    if result := attempt(lw.coupling, data, 0, 1, **keywords):
        check(result)
        assert 0 <= result.r <= 1
        assert result.s <= 1
        assert result.pvalue is None or 0.25 <= result.pvalue <= 1


@settings(max_examples=150)
@given(
    recordings(2), st.sampled_from([{}, {"surrogates": 3}, {"surrogates": 3, "fdr": 0.5}]), options
)
def test_network(check, data, testing, options):
    if network := attempt(lw.network, data, **testing, **options):
        check(network)
        assert ((network.r >= 0) & (network.r <= 1)).all()
        assert not network.adjacency.diagonal().any()


@settings(max_examples=200)
@given(recordings(3), st.fixed_dictionaries({}, optional=ESTIMATE_OPTIONS))
def test_single_estimates(data, options):
    x, y, z = np.hsplit(data.values, [1, 2])
    for estimate in (
        attempt(lw.mutual_information, x, z, **options),
        attempt(lw.conditional_mutual_information, x, y, z, **options),
        attempt(lw.delayed_mutual_information, x, max_lag=3, **options),
    ):
        assert estimate is None or np.isfinite(estimate).all()


DATA = np.random.default_rng(0).normal(size=(60, 2))
CALLS = {
    lw.embed: ({"data": DATA}, [*OPTIONS, "mask", "progress", "target", "candidates"]),
    lw.coupling: ({"data": DATA, "source": 0, "target": 1}, ["surrogates", "components"]),
    lw.network: ({"data": DATA}, ["targets", "surrogates", "fdr", "horizon", "executor"]),
    lw.mutual_information: ({"x": DATA[:, 0], "y": DATA[:, 1]}, ["k", "progress"]),
    lw.delayed_mutual_information: ({"x": DATA[:, 0], "max_lag": 2}, []),
    lw.Ratio: ({}, ["threshold"]),
    lw.Significance: ({}, ["alpha", "draws"]),
    lw.Fixed: ({}, ["cycles"]),
}


@pytest.mark.parametrize(
    ("function", "argument"),
    [(function, name) for function, (usual, more) in CALLS.items() for name in (*usual, *more)],
)
def test_nonsense_is_used_or_refused_by_name(function, argument):
    faults = []
    for position, value in enumerate(NONSENSE):
        try:
            function(**CALLS[function][0] | {argument: value})
        except lw.LagweaveError as error:
            if argument not in str(error) and argument not in ("data", "x", "y"):
                faults.append((position, str(error)))
        except Exception as error:
            faults.append((position, repr(error)))
    assert faults == []
