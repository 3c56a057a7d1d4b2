"""The methods of the accuracy study. Each runs on one thread and is timed in CPU seconds."""

import hashlib
import json
import time
import warnings
from dataclasses import asdict, dataclass, field
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray
from report import BUILD

import lagweave as lw

MAX_LAG = 4
ALPHA = 0.05


class Outcome(NamedTuple):
    links: dict[str, NDArray[np.bool_]]
    """A [source, target] matrix for each way of reading one run, by its name in the table."""
    seconds: float


class Method(Protocol):
    def run(self, data: NDArray[np.float64]) -> Outcome: ...


@dataclass(frozen=True)
class Lagweave:
    title: str
    ratio: float | None = None

    def run(self, data: NDArray[np.float64]) -> Outcome:
        options = {} if self.ratio is None else {"stop": lw.Ratio(self.ratio)}
        start = time.process_time()
        with warnings.catch_warnings():
            # Random walks rightly warn of trends, hundreds of times.
            warnings.simplefilter("ignore", lw.LagweaveWarning)
            network = lw.network(data, max_lag=MAX_LAG, threads=1, progress=False, **options)
        return Outcome({self.title: np.asarray(network.adjacency)}, time.process_time() - start)


@dataclass(frozen=True)
class Pcmci:
    """tigramite's PCMCI. A pair is linked if any of its delays is significant.

    That gives each pair five chances, so the run is also read with tigramite's own
    Benjamini-Hochberg correction.
    """

    test: str
    pc_alpha: float
    test_options: dict[str, Any] = field(default_factory=dict)
    # lagweave's lags 0..L, one step ahead, are delays 1..L + 1.
    tau_max: int = MAX_LAG + 1
    alpha: float = ALPHA

    def run(self, data: NDArray[np.float64]) -> Outcome:
        path = self._cache_file(data)
        if not path.exists():
            result = json.dumps(self._compute(data))
            path.parent.mkdir(parents=True, exist_ok=True)
            # Renamed into place, so that an interrupted run leaves no half-written entry.
            path.with_suffix(".part").write_text(result)
            path.with_suffix(".part").replace(path)
        saved = json.loads(path.read_text())
        links = {
            f"PCMCI {self.test}": np.array(saved["smallest_p"]) <= self.alpha,
            f"PCMCI {self.test}, FDR": np.array(saved["smallest_q"]) <= self.alpha,
        }
        return Outcome(links, saved["seconds"])

    def _cache_file(self, data: NDArray[np.float64]) -> Path:
        settings = json.dumps([asdict(self), metadata.version("tigramite"), data.shape])
        key = hashlib.sha256(settings.encode() + data.tobytes()).hexdigest()[:24]
        return BUILD / "accuracy" / self.test / f"{key}.json"

    def _compute(self, data: NDArray[np.float64]) -> dict[str, Any]:
        # Imported here so that lagweave's half of the study runs without the peers.
        from threadpoolctl import threadpool_limits
        from tigramite.data_processing import DataFrame
        from tigramite.independence_tests.cmiknn import CMIknn
        from tigramite.independence_tests.parcorr import ParCorr
        from tigramite.pcmci import PCMCI

        test = {"ParCorr": ParCorr, "CMIknn": CMIknn}[self.test](**self.test_options)
        delays = {"tau_min": 1, "tau_max": self.tau_max}
        with threadpool_limits(1):
            start = time.process_time()
            pcmci = PCMCI(DataFrame(data.copy()), test)
            p = pcmci.run_pcmci(pc_alpha=self.pc_alpha, **delays)["p_matrix"]
            q = pcmci.get_corrected_pvalues(p, fdr_method="fdr_bh", **delays)
            seconds = time.process_time() - start
        return {
            "smallest_p": p[:, :, 1:].min(axis=2).tolist(),
            "smallest_q": q[:, :, 1:].min(axis=2).tolist(),
            "seconds": seconds,
        }


DEFAULT = "lagweave"
METHODS: dict[str, Method] = {
    "lagweave": Lagweave(DEFAULT),
    "ratio": Lagweave("lagweave, Ratio(0.95)", ratio=0.95),
    "parcorr": Pcmci("ParCorr", pc_alpha=0.2),
    # Cheaper than tigramite's defaults (knn 0.2, 500 shuffles, pc_alpha 0.2). So few shuffles
    # may not give a p-value that survives the FDR correction, so read the uncorrected row.
    "cmiknn": Pcmci(
        "CMIknn",
        pc_alpha=0.05,
        test_options={"knn": 0.1, "sig_samples": 200, "workers": 1, "seed": 0},
    ),
}
