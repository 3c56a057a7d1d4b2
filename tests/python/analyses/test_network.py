import numpy as np
import pytest

import lagweave as lw


def ends(network):
    return {(link.source, link.target) for link in network.links}


def chain(seed=0, n=500):
    """x -> y at delay 1, and y -> z at delay 2."""
    x, y, z = np.random.default_rng(seed).normal(size=(3, n))
    y += np.roll(x, 1)
    z += np.roll(y, 2)
    return lw.TimeSeries(np.c_[x, y, z], ("x", "y", "z"))


@pytest.fixture(scope="module")
def found():
    return lw.network(chain())


def test_a_chain_has_no_shortcut_where_coupling_sees_one():
    chains = [chain(seed) for seed in range(20)]
    networks = [ends(lw.network(data)) for data in chains]
    assert all({("x", "y"), ("y", "z")} <= links for links in networks)
    # At most 1 is expected, and over 5 have a chance of 3e-4.
    assert sum(("x", "z") in links for links in networks) <= 5
    for data in chains[:5]:
        assert 3 in lw.coupling(data, "x", "z", stop=lw.Significance()).delays


def test_links_and_matrices_agree(found):
    links = {(link.source, link.target): link for link in found.links}
    assert 1 in links["x", "y"].delays
    assert 2 in links["y", "z"].delays
    assert (found.r[0, 1], found.r[1, 2]) == (links["x", "y"].r, links["y", "z"].r)
    assert found.adjacency.sum() == len(links)
    assert not found.r[~found.adjacency].any()
    assert all(link.selection_pvalue <= 0.05 and link.pvalue is None for link in found.links)
    assert found.settings.stop == lw.Significance(0.05)


def test_a_frame_and_a_graph_hold_every_link(found):
    frame, graph = found.to_frame(), found.to_networkx()
    assert set(zip(frame.source, frame.target, strict=True)) == set(graph.edges) == ends(found)
    assert list(graph.nodes) == ["x", "y", "z"]
    assert graph["x"]["y"]["r"] == found.r[0, 1]
    assert list(frame.delays) == [link.delays for link in found.links]


def test_targets_give_the_same_links_as_the_whole(found):
    part = lw.network(chain(), targets="z")
    assert part.links == tuple(link for link in found.links if link.target == "z")
    assert len(part.embeddings) == 1


def test_independent_series_give_few_links():
    noises = np.random.default_rng(0).normal(size=(10, 256, 5))
    # Each of the 50 targets errs with a chance of 0.05.
    assert sum(len(lw.network(noise).links) for noise in noises) <= 11


def test_fdr_is_benjamini_hochberg_over_all_pairs():
    options = {"surrogates": 119, "stop": lw.Fixed(3), "max_lag": 2}
    every = lw.network(chain(n=300), **options)
    pvalues = sorted(link.pvalue for link in every.links)
    threshold = max(p for rank, p in enumerate(pvalues, 1) if p <= 0.05 * rank / 6 + 1e-12)
    kept = lw.network(chain(n=300), fdr=0.05, **options)
    assert kept.links == tuple(link for link in every.links if link.pvalue <= threshold)
    assert kept.rejected == tuple(link for link in every.links if link.pvalue > threshold)
    assert kept.rejected
    assert {("x", "y"), ("y", "z")} <= ends(kept)


def test_too_few_surrogates_for_the_level_are_told_the_number_needed():
    with pytest.raises(lw.InputError, match=r"surrogates=10 can never reach.*surrogates=119"):
        lw.network(chain(), surrogates=10, fdr=0.05)
    with pytest.warns(lw.LagweaveWarning, match="119"):
        lw.network(chain(), surrogates=19, fdr=0.05)


def test_a_longer_horizon_warns_of_indirect_links():
    with pytest.warns(lw.LagweaveWarning, match="indirect link looks direct"):
        lw.network(chain(n=200), horizon=2)


def test_an_instantaneous_link_has_no_direction():
    x, noise = np.random.default_rng(0).normal(size=(2, 400))
    data = np.c_[x, x + noise]
    network = lw.network(data, instantaneous=True, stop=lw.Fixed(1))
    assert [(link.delays, link.directed) for link in network.links] == [((0,), False)] * 2
    assert "direction unknown" in repr(network)
    result = lw.coupling(data, 0, 1, instantaneous=True, stop=lw.Fixed(1), surrogates=19)
    assert "in no known direction" in repr(result)
