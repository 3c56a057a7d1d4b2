"""What was left out or assumed on the way in is said, and said once."""

import warnings

import numpy as np
import pytest

import lagweave as lw

pd = pytest.importorskip("pandas")
LEFT_OUT = "Left out, as text: site ('north')."


@pytest.fixture
def frame(henon):
    return pd.DataFrame({"x": henon[:200, 0], "y": henon[:200, 1], "site": "north"})


def shown(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = call()
    assert all(one.filename == __file__ for one in caught)
    return result, [str(one.message) for one in caught]


@pytest.mark.parametrize("analyse", [lw.embed, lw.network, lambda data: lw.coupling(data, 0, 1)])
@pytest.mark.parametrize("trials", [False, True])
def test_an_analysis_warns_of_a_text_column_and_keeps_the_warning(frame, analyse, trials):
    result, messages = shown(lambda: analyse([frame, frame[:150]] if trials else frame))
    assert messages == list(result.warnings) == [LEFT_OUT]


def test_windows_and_forecasts_warn_too(frame):
    assert shown(lambda: lw.windows(frame, length=100))[1] == [LEFT_OUT]
    embedding = lw.embed(frame[["x", "y"]], "y")
    assert shown(lambda: embedding.predict(frame))[1] == [LEFT_OUT]


def test_what_read_has_said_is_not_said_again(frame, tmp_path):
    frame.to_csv(tmp_path / "table.csv", index=False)
    data, messages = shown(lambda: lw.read(tmp_path / "table.csv"))
    assert messages == list(data.notices) == [LEFT_OUT]
    assert shown(lambda: lw.network(data))[1] == []
    assert shown(lambda: lw.network([data, data], stop=lw.Fixed(1)))[1] == []
    assert shown(lambda: lw.windows(data, length=100))[1] == []


def test_a_time_axis_is_noted_without_a_warning(frame, tmp_path):
    frame.assign(time=np.arange(200) / 4)[["time", "x", "y"]].to_csv(
        tmp_path / "t.csv", index=False
    )
    data, messages = shown(lambda: lw.read(tmp_path / "t.csv"))
    assert messages == []
    assert "time axis" in data.notices[0]


def test_a_channel_marked_bad_in_mne_is_warned_of(henon):
    mne = pytest.importorskip("mne")
    info = mne.create_info(["C3", "C4", "Cz"], 100, "eeg")
    info["bads"] = ["Cz"]
    raw = mne.io.RawArray(np.c_[henon, henon[::-1, 0]].T, info, verbose=False)
    assert shown(lambda: lw.embed(raw, "C4"))[1] == ["Left out, as marked bad: Cz."]
