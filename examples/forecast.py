"""Forecast a driven series from its own past, and then with its driver's too."""

import numpy as np

import lagweave as lw

data = lw.systems.driven_henon(3000, coupling=0.3)
train, new = data[:2000], data[2000:]

for description, candidates in (("own past", [1]), ("with the driver", [0, 1])):
    embedding = lw.embed(train, target=1, candidates=candidates)
    misses = embedding.predict(train, new) - new[:, 1]
    # The first samples have no past, and so no forecast.
    print(f"{description}: error {np.sqrt(np.nanmean(misses**2)):.3f}")
