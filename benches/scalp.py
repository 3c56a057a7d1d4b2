"""A stand-in for scalp EEG, for benchmarks that have no recording."""

import numpy as np
from scipy.signal import lfilter

import lagweave as lw

CAP = (
    "Fp1", "Fp2",
    "F7", "F3", "Fz", "F4", "F8",
    "A1", "T7", "C3", "Cz", "C4", "T8", "A2",
    "P7", "P3", "Pz", "P4", "P8",
    "O1", "O2",
)  # fmt: skip


def simulated_scalp(samples: int, rate: float) -> lw.TimeSeries:
    """Independent channels, each a slow background and a 10 Hz rhythm."""
    slow, fast = np.random.default_rng(0).standard_normal((2, samples, len(CAP)))
    background = lfilter([1], [1, -np.exp(-10 / rate)], slow, axis=0)
    pole = np.exp((-6 + 2j * np.pi * 10) / rate)
    rhythm = lfilter([1], np.poly([pole, pole.conjugate()]).real, fast, axis=0)
    values = background / background.std() + 0.5 * rhythm / rhythm.std()
    return lw.TimeSeries(20 * values, CAP, sampling_rate=rate, time_unit="s")
