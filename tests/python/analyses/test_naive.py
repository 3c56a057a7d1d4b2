"""Scores, R, S, delay vectors and forecasts against short versions in plain NumPy."""

import numpy as np
import pytest

import lagweave as lw

COMPONENTS = [(1, 0), (0, 1), (1, 2)]
DIGAMMA = np.r_[np.nan, np.cumsum(np.r_[-np.euler_gamma, 1 / np.arange(1, 1000)])]


def recording(layout, n=240):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(n, 2))
    for time in range(2, n):
        values[time, 1] += 0.5 * values[time - 1, 1] + values[time - 2, 0]
    if "gaps" in layout:
        values[[20, 21, 150], [0, 1, 0]] = np.nan
    return lw.TimeSeries(values, trial_lengths=(90, 3, n - 93) if "trials" in layout else None)


def trial_of(data):
    lengths = data.trial_lengths or [len(data.values)]
    return np.repeat(range(len(lengths)), lengths)


def complete_times(data, components):
    trial = trial_of(data)
    return np.array(
        [
            time
            for time in range(len(trial))
            if all(
                0 <= time - lag < len(trial)
                and trial[time - lag] == trial[time]
                and not np.isnan(data.values[time - lag, variable])
                for variable, lag in components
            )
        ]
    )


def vectors(data, times, components):
    columns = [data.values[times - lag, variable] for variable, lag in components]
    return np.array(columns).reshape(len(columns), len(times)).T


def too_close(data, times, theiler):
    trial = trial_of(data)[times]
    return (np.abs(times[:, None] - times) <= theiler) & (trial[:, None] == trial)


def gain_and_total(future, added, rest, excluded, k):
    """I(F; added | rest) and I(F; added, rest), from one set of radii."""

    def distances(*parts):
        points = np.hstack(parts)
        return np.where(excluded, np.inf, np.abs(points[:, None] - points).max(axis=2, initial=0))

    radii = np.sort(distances(future, added, rest), axis=1)[:, k - 1 : k]

    def term(*parts):
        return DIGAMMA[(distances(*parts) < radii).sum(axis=1) + 1].mean()

    gain = DIGAMMA[k] + term(rest) - term(future, rest) - term(added, rest)
    return gain, DIGAMMA[k] + term(rest[:, :0]) - term(future) - term(added, rest)


def nearest(points, queries, excluded=False):
    squared = ((queries[:, None] - points) ** 2).sum(axis=2)
    return np.where(excluded, np.inf, squared).argmin(axis=1)


layouts = pytest.mark.parametrize("layout", ["whole", "trials", "gaps", "trials and gaps"])


@layouts
@pytest.mark.parametrize(("criterion", "theiler", "k"), [("cmi", 0, 10), ("mi", 7, 3)])
def test_every_score_of_every_cycle(layout, criterion, theiler, k):
    data = recording(layout)
    options = {"criterion": criterion, "theiler": theiler, "k": k, "scale": None}
    embedding = lw.embed(data, 1, max_lag=2, horizon=2, stop=lw.Fixed(3), **options)
    times = complete_times(data, embedding.future + embedding.cycles[0].candidates)
    assert embedding.rows == len(times)
    future, excluded = vectors(data, times, embedding.future), too_close(data, times, theiler)
    for number, cycle in enumerate(embedding.cycles):
        chosen = vectors(data, times, embedding.components[:number])
        both = [
            gain_and_total(future, vectors(data, times, [candidate]), chosen, excluded, k)
            for candidate in cycle.candidates
        ]
        assert cycle.scores == pytest.approx([pair[criterion == "mi"] for pair in both], abs=1e-7)
        assert (cycle.gain, cycle.total) == pytest.approx(both[np.argmax(cycle.scores)], abs=1e-7)


@layouts
@pytest.mark.parametrize(("theiler", "horizon"), [(0, 1), (7, 2)])
def test_r_and_s(layout, theiler, horizon):
    data = recording(layout)
    options = {"theiler": theiler, "horizon": horizon, "max_lag": 2, "scale": None}
    result = lw.coupling(data, 0, 1, components=COMPONENTS, **options)
    assert (list(result.embedding.components), result.embedding.stopped) == (COMPONENTS, "imposed")
    assert result.delays == (2,)

    # The rows are those of a built embedding, so that imposing one reproduces it.
    candidates = [(variable, lag) for variable in (0, 1) for lag in range(3)]
    times = complete_times(data, [*result.embedding.future, *candidates])
    assert result.rows == len(times)
    future, excluded = (
        vectors(data, times, result.embedding.future),
        too_close(data, times, theiler),
    )
    source, own = vectors(data, times, [(0, 1)]), vectors(data, times, [(1, 0), (1, 2)])
    gain, total = gain_and_total(future, source, own, excluded, 10)
    assert (result.information, result.r) == pytest.approx((gain, gain / total), abs=1e-7)

    last = future[:, -1]
    error, reduced = (
        np.sqrt(np.mean((last - last[nearest(points, points, excluded)]) ** 2) / last.var())
        for points in (np.hstack([source, own]), own)
    )
    expected = pytest.approx((error, reduced, 1 - error / reduced))
    assert (result.error, result.reduced_error, result.s) == expected


@layouts
def test_transform(layout):
    data = recording(layout)
    embedding = lw.coupling(data, 0, 1, components=COMPONENTS).embedding
    expected = vectors(data, complete_times(data, COMPONENTS), COMPONENTS)
    np.testing.assert_array_equal(embedding.transform(data), expected)


@layouts
@pytest.mark.parametrize("leave_one_out", [True, False])
def test_predict(layout, leave_one_out):
    train = recording(layout)
    new = train if leave_one_out else recording(layout, 200)
    embedding = lw.coupling(train, 0, 1, components=COMPONENTS, horizon=(1, 3), theiler=4).embedding

    known = complete_times(train, [*embedding.future, *COMPONENTS])
    asked = known if leave_one_out else complete_times(new, COMPONENTS)
    ranges = np.nanmax(train.values, axis=0) - np.nanmin(train.values, axis=0)
    units = ranges[[variable for variable, _ in COMPONENTS]]
    neighbours = nearest(
        vectors(train, known, COMPONENTS) / units,
        vectors(new, asked, COMPONENTS) / units,
        leave_one_out and too_close(train, known, 4),
    )
    expected, trial = np.full((len(new.values), 2), np.nan), trial_of(new)
    for time, neighbour in zip(asked, known[neighbours], strict=True):
        for column, step in enumerate((1, 3)):
            if time + step < len(trial) and trial[time + step] == trial[time]:
                expected[time + step, column] = train.values[neighbour + step, 1]
    found = embedding.predict(train, None if leave_one_out else new)
    np.testing.assert_array_equal(found, expected)


def test_other_data_is_matched_by_name(henon):
    embedding = lw.embed(henon, "y")
    x, y = henon.values.T
    swapped = {"y": y, "other": x[::-1], "x": x}
    np.testing.assert_array_equal(embedding.transform(swapped), embedding.transform(henon.values))
    with pytest.raises(lw.InputError, match="no series 'x'"):
        embedding.predict({"y": y, "z": x})
    with pytest.raises(lw.InputError, match="has 1 series, but the embedding was built on 2"):
        embedding.transform(y)
