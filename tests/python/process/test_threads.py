import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import lagweave as lw

linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

WORKERS = """
before = set(os.listdir("/proc/self/task"))
lw.network(data, {options})
workers = set(os.listdir("/proc/self/task")) - before
print(len(workers), max(len(os.sched_getaffinity(int(worker))) for worker in workers))
"""


def test_other_threads_run_and_call_during_a_long_call(run):
    code = """
expected = lw.embed(data, 1)
noise = np.random.default_rng(0).normal(size=(100_000, 30))

def meanwhile():
    time.sleep(0.3)
    print(lw.embed(data, 1) == expected)
    os.kill(os.getpid(), signal.SIGINT)

threading.Thread(target=meanwhile).start()
try:
    lw.network(noise, max_lag=30)
except KeyboardInterrupt:
    print("unfinished")
"""
    assert run(code) == ["True", "unfinished"]


def test_calls_from_many_threads_give_what_they_give_alone():
    def analyse(seed):
        data = lw.systems.driven_henon(200, rng=seed)
        return lw.coupling(data, 0, 1, surrogates=3, threads=1 + seed % 3)

    with ThreadPoolExecutor(12) as pool:
        assert list(pool.map(analyse, range(36))) == list(map(analyse, range(36)))


def test_the_interpreter_exits_while_a_daemon_thread_is_in_a_call(run):
    code = """
noise = np.random.default_rng(0).normal(size=(100_000, 30))
threading.Thread(target=lw.network, args=(noise,), daemon=True).start()
time.sleep(0.3)
print("done")
"""
    assert run(code) == ["done"]


@linux
@pytest.mark.parametrize(
    ("options", "expected"), [("", "3"), ("threads=5", "5"), ("threads=1", "1")]
)
def test_threads_comes_before_the_environment(run, monkeypatch, options, expected):
    monkeypatch.setenv("RAYON_NUM_THREADS", "3")
    assert run(WORKERS.format(options=options))[0] == expected


@linux
@pytest.mark.parametrize("variable", ["", "0", "many"])
def test_affinity_is_respected_even_if_it_changes(run, monkeypatch, variable):
    monkeypatch.setenv("RAYON_NUM_THREADS", variable)
    pinned = "lw.network(data)\nos.sched_setaffinity(0, [min(os.sched_getaffinity(0))])"
    assert run(pinned + WORKERS.format(options="")) == ["1", "1"]


@linux
def test_memory_and_threads_stay_flat_over_ten_thousand_calls(run):
    code = """
def call(times):
    for number in range(times // 5):
        lw.mutual_information(*data[:30].T, threads=1)
        lw.coupling(data[:30], 0, 1, max_lag=0, surrogates=1, threads=1)
        lw.network(data[:40], max_lag=0, stop=lw.Fixed(1), threads=1)
        lw.embed(data[:30], 1, max_lag=0, threads=1).predict(data[:30], threads=1)
    resident = int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    return np.array([resident, len(os.listdir("/proc/self/task")), sys.getrefcount(data)])

before = call(1000)
print(*call(10_000) - before)
"""
    grown, threads, references = map(int, run(code))
    assert grown < 2_000_000
    assert (threads, references) == (0, 0)
