import os
import subprocess
import sys

import pytest

import lagweave as lw

SCRIPT = """
import lagweave as lw

data = lw.systems.henon_chain(333, series=3).round(1)
print(lw._core.simd_backend())
print(lw.coupling(data, 0, 1, surrogates=9, theiler=2)._json())
print(lw.network(data, k=4, horizon=1)._json())
print(lw.embed(data, criterion="mi", k=17)._json())
print(lw.conditional_mutual_information(*data.T))
"""


@pytest.mark.parametrize(
    "analyse",
    [
        lambda data, **options: lw.embed(data, stop=lw.Significance(), **options),
        lambda data, **options: lw.coupling(data, 0, 1, surrogates=19, **options),
        lambda data, **options: lw.network(data, surrogates=5, **options),
        lambda data, **options: lw.mutual_information(*data.T, **options),
    ],
    ids=["embed", "coupling", "network", "mutual_information"],
)
def test_a_seed_gives_one_result_on_any_number_of_threads(henon, analyse):
    tied = henon.values.round(1)
    one, two, five = (analyse(tied, rng=7, threads=threads) for threads in (1, 2, 5))
    assert one == two == five


def test_the_seed_decides_the_dither_and_the_shifts(henon):
    first, second = (
        lw.coupling(henon, 0, 1, components=[(0, 0), (1, 0)], surrogates=3, rng=seed)
        for seed in (1, 2)
    )
    assert first.null_information != second.null_information
    tied = henon.values.round(1).T
    assert lw.mutual_information(*tied, rng=1) != lw.mutual_information(*tied, rng=2)


def test_every_instruction_set_gives_the_same_result():
    def run(backend):
        environment = os.environ | {"LAGWEAVE_SIMD": backend}
        output = subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True)
        return output.split("\n", 1)

    used, expected = run("portable")
    assert used == "portable"
    for backend in {"sse4.2", "avx2", lw._core.simd_backend()}:
        assert run(backend)[1] == expected, backend
