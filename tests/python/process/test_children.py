"""Children of a process that has already used lagweave."""

import multiprocessing

import pytest

POOL = """
import multiprocessing, warnings

warnings.simplefilter("ignore", DeprecationWarning)  # Of a fork in a process with threads.
if __name__ == "__main__":
    expected = lw.network(data)
    with multiprocessing.get_context("{method}").Pool(2) as pool:
        print(pool.map(lw.network, [data] * 4) == [expected] * 4)
    print(lw.network(data) == expected)
"""


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing(run, method):
    if method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"needs {method}")
    assert run(POOL.format(method=method)) == ["True", "True"]


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_fork_while_another_thread_is_in_a_call(run):
    code = """
noise = np.random.default_rng(0).normal(size=(100_000, 30))
threading.Thread(target=lw.network, args=(noise,), daemon=True).start()
time.sleep(0.3)
"""
    assert run(code + POOL.format(method="fork")) == ["True", "True"]


def test_joblib(run):
    pytest.importorskip("joblib")
    code = """
from joblib import Parallel, delayed

expected = [lw.network(data)] * 4
for backend in ("loky", "threading"):
    print(Parallel(2, backend=backend)(delayed(lw.network)(data) for _ in range(4)) == expected)
"""
    assert run(code) == ["True", "True"]
