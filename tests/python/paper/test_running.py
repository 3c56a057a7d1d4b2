"""Resuming, the cache's key, the comparison and the command line."""

import warnings
from dataclasses import replace
from pathlib import Path

import pytest
from paper import cli, measures
from paper.comparison import Comparison
from paper.experiments import EXPERIMENTS
from paper.forms import X, Y
from paper.report import with_section
from paper.runner import Runner
from paper.simulation import Simulation

import lagweave as lw

SHORT = Simulation("linear_pair", 300, {"coupling": 0.3}, noise=0.1)


@pytest.fixture
def calls():
    return []


@pytest.fixture
def measure(calls):
    def first_value(data, *, rng, **options):
        calls.append(rng)
        return {"value": data[0, 0]}

    return first_value


def test_more_realisations_reuse_the_earlier_ones(tmp_path, measure, calls):
    few = Runner(tmp_path, 2).each(SHORT, measure)
    more = Runner(tmp_path, 4).each(SHORT, measure)
    assert Runner(tmp_path, 2).each(SHORT, measure) == few == more[:2]
    assert calls == [0, 1, 2, 3]
    assert Runner(tmp_path / "fresh", 4).each(SHORT, measure) == more


def test_an_interrupted_run_resumes(tmp_path, calls):
    def interrupted_once(data, *, rng, **options):
        calls.append(rng)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return {}

    with pytest.raises(KeyboardInterrupt):
        Runner(tmp_path, 4).each(SHORT, interrupted_once)
    assert len(Runner(tmp_path, 4).each(SHORT, interrupted_once)) == 4
    assert calls == [0, 1, 2, 2, 3]


def test_other_settings_are_not_reused(tmp_path, measure, calls, monkeypatch):
    runner = Runner(tmp_path, 1)
    runner.each(SHORT, measure)
    runner.each(SHORT, measure, max_lag=3)
    replace(runner, seed=1).each(SHORT, measure)
    for change in {"n": 301}, {"noise": 0.2}, {"parameters": {"coupling": 0.4}}:
        runner.each(replace(SHORT, **change), measure)
    monkeypatch.setattr(lw, "__version__", "another")
    runner.each(SHORT, measure)
    assert len(calls) == 7


def test_a_damaged_cache_is_computed_again(tmp_path, measure):
    before = Runner(tmp_path, 2).each(SHORT, measure)
    (file,) = tmp_path.iterdir()
    file.write_text(file.read_text()[:50])
    assert Runner(tmp_path, 2).each(SHORT, measure) == before


def test_warnings_are_counted_from_the_cache_too(tmp_path):
    def doubtful(data, **options):
        warnings.warn("doubt", lw.LagweaveWarning, stacklevel=1)
        return {}

    for runner in Runner(tmp_path, 2), Runner(tmp_path, 2):
        runner.each(SHORT, doubtful)
        assert runner.warned == {"doubt": 2}


@pytest.mark.parametrize("target", [X, Y])
def test_one_embedding_gives_r_at_every_smaller_threshold(target):
    data, thresholds = lw.systems.linear_pair(1000), (0.5, 0.8, 0.9, 0.95, 0.99)
    direct = [lw.coupling(data, 1 - target, target, stop=lw.Ratio(a)).r for a in thresholds]
    assert len(set(direct)) > 1
    found = measures.r_by_threshold(data, target=target, thresholds=thresholds)
    assert found["r"] == pytest.approx(direct)


@pytest.mark.parametrize(
    ("matching", "ours"),
    [
        (75, "`x0` 75"),
        (100, "`x0` 100 **†**"),
        (10, "`x0 y0` 90 **≠** **†**<br>`x0` 10"),
    ],
)
def test_disagreements_are_marked(matching, ours):
    forms = ["x0"] * matching + ["x0 y0"] * (100 - matching)
    assert Comparison({"x0": 80}, forms).cells() == ("`x0` 80", ours)


def test_the_docs_page_has_a_place_for_every_experiment():
    page = (Path(__file__).parents[3] / "docs" / "paper.md").read_text(encoding="utf-8")
    for name in EXPERIMENTS:
        assert with_section(page, name, "fresh \\1\n").count("fresh \\1") == 1


def test_refreshing_a_section_keeps_the_rest():
    page = "before\n<!-- begin a -->\nold\n<!-- end a -->\nafter"
    assert with_section(page, "a", "new\n") == page.replace("old", "\nnew\n")
    with pytest.raises(ValueError, match="begin b"):
        with_section(page, "b", "new\n")


def test_one_experiment_runs_alone(tmp_path):
    assert cli.main(["henon", "-n", "1", "--output", str(tmp_path)]) == 0
    report = (tmp_path / "report.md").read_text(encoding="utf-8")
    assert report.count("## ") == 1
    assert "| 0.3 | I1 | `x0 x1` 100 | `x0 x1` 100 | `x1 y0 y1` 100 | `x1 y0 y1` 100 |" in report
    assert (tmp_path / "img" / "paper" / "henon.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "message"), [(["hénon"], "choose from bias"), (["-n", "0"], "from 1 up")]
)
def test_bad_arguments_are_named(capsys, arguments, message):
    with pytest.raises(SystemExit, match="2"):
        cli.main(arguments)
    assert message in capsys.readouterr().err
