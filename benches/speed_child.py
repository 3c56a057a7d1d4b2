"""Measurements that need a fresh process: peak memory, and another instruction set."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import timed
from workloads import EMBEDDINGS, Array, Estimate, Workload

import lagweave as lw
from lagweave import _core


def peak_megabytes(workload: Workload) -> float:
    """The peak resident memory of a whole process that loads the data and embeds it."""
    return _spawn("memory", [workload.data()], {"max_lag": workload.max_lag})


def embedding_seconds(key: str, simd: str, budget: float) -> float:
    return _spawn("embedding", [], {"key": key, "budget": budget}, simd)


def estimate_seconds(estimate: Estimate, simd: str, budget: float) -> float:
    return _spawn("estimate", list(estimate), {"budget": budget}, simd)


def _spawn(task: str, arrays: list[Array], options: dict[str, object], simd: str = "") -> float:
    environment = os.environ | ({"LAGWEAVE_SIMD": simd} if simd else {})
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "arrays.npz"
        np.savez(path, *arrays)
        command = [sys.executable, __file__, task, str(path), json.dumps(options)]
        output = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
    value, backend = json.loads(output)
    if simd and backend != simd:
        raise SystemExit(f"Asked for {simd}, but this machine ran {backend}.")
    return float(value)


def _memory(data: Array, *, max_lag: int) -> float:
    lw.embed(data, target=1, max_lag=max_lag, progress=False)
    if sys.platform == "linux":
        # Linux's ru_maxrss would include the peak of the parent, which holds a JVM.
        status = Path("/proc/self/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def _embedding(*, key: str, budget: float) -> float:
    EMBEDDINGS[key].embed()
    return timed(EMBEDDINGS[key].embed, budget).seconds


def _estimate(x: Array, y: Array, z: Array, *, budget: float) -> float:
    return timed(Estimate(x, y, z).by_lagweave, budget).seconds


def _serve(task: str, path: str, options: str) -> None:
    measure = {"memory": _memory, "embedding": _embedding, "estimate": _estimate}[task]
    with np.load(path) as arrays:
        value = measure(*arrays.values(), **json.loads(options))
    print(json.dumps([value, _core.simd_backend()]))


if __name__ == "__main__":
    _serve(*sys.argv[1:])
