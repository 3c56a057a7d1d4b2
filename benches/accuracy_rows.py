"""The systems of the accuracy study, and the goals for lagweave's default settings."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import held_out_systems as held_out
import numpy as np
from held_out_systems import Truth
from report import Goal

from lagweave import systems


@dataclass(frozen=True)
class Row:
    title: str
    simulate: Callable[[int, np.random.Generator], Truth]
    found: Goal | None = None
    """Percentage of the true links that are reported."""
    false: Goal | None = None
    """Percentage of the absent links that are reported."""
    n: int = 512
    realisations: int = 100

    def draw(self, seed: int, at_most: int | None = None) -> list[Truth]:
        # Keyed by title, so that a row's data do not depend on which other rows run.
        rng = np.random.default_rng([seed, zlib.crc32(self.title.encode())])
        count = min(self.realisations, at_most or self.realisations)
        return [self.simulate(self.n, rng) for _ in range(count)]


def independent_ar(n: int, rng: np.random.Generator, *, memory: float) -> Truth:
    x = rng.standard_normal((held_out.TRANSIENT + n, 5))
    for t in range(1, len(x)):
        x[t] += memory * x[t - 1]
    return x[-n:], np.zeros((5, 5), dtype=bool)


def henon_chain(n: int, rng: np.random.Generator, *, series: int, coupling: float) -> Truth:
    data = systems.henon_chain(n, series=series, coupling=coupling, rng=rng)
    return data, systems.henon_chain_graph(series)


def var5(n: int, rng: np.random.Generator) -> Truth:
    return systems.var5(n, rng=rng), systems.var5_graph()


def nlvar3(n: int, rng: np.random.Generator) -> Truth:
    return systems.nlvar3(n, rng=rng), systems.nlvar3_graph()


NEARLY_ALL = Goal(95, 99)
FEW = Goal(2.5, at_most=True)
FEWER = Goal(2, at_most=True)

MAIN_ROWS = {
    "white": Row("5 white noises", partial(independent_ar, memory=0), false=FEWER),
    "ar-0.5": Row("5 independent AR(1), 0.5", partial(independent_ar, memory=0.5), false=FEWER),
    "ar-0.95": Row("5 independent AR(1), 0.95", partial(independent_ar, memory=0.95), false=FEWER),
    "walks": Row("5 random walks", partial(independent_ar, memory=1), false=FEWER),
    "chain": Row(
        "Hénon chain, K = 5, C = 0.2", partial(henon_chain, series=5, coupling=0.2), NEARLY_ALL, FEW
    ),
    "var5": Row("VAR5", var5, NEARLY_ALL, FEW),
    "nlvar3": Row("NLVAR3", nlvar3, NEARLY_ALL, FEW),
    "weak-chain": Row(
        "Hénon chain, K = 5, C = 0.1",
        partial(henon_chain, series=5, coupling=0.1),
        Goal(55, 75),
        FEW,
    ),
    "long-chain": Row(
        "Hénon chain, K = 25, C = 0.2, N = 1024",
        partial(henon_chain, series=25, coupling=0.2),
        Goal(85, 95),
        FEWER,
        n=1024,
        realisations=10,
    ),
}
HELD_OUT_ROWS = {
    "sparse-var": Row("Random sparse VAR, K = 8", held_out.sparse_var, realisations=30),
    "logistic": Row("Noisy logistic tree, K = 6", held_out.logistic_tree, realisations=30),
    "nonlinear-ar": Row("Nonlinear AR, K = 5", held_out.nonlinear_ar, realisations=30),
    "oscillators": Row(
        "5 independent heavy-tailed oscillators", held_out.heavy_tailed_oscillators, realisations=30
    ),
}
# The first realisations of NLVAR3: as many as the slowest peer can manage.
CMIKNN_ROWS = {"nlvar3-few": Row("NLVAR3", nlvar3, realisations=3)}

ROWS = MAIN_ROWS | HELD_OUT_ROWS | CMIKNN_ROWS
