"""Follow a link that switches on halfway through a recording."""

import numpy as np

import lagweave as lw

rain, flow = np.random.default_rng(0).normal(size=(2, 3000))
flow[1500:] += rain[1497:-3]

track = lw.windows(
    {"rain": rain, "flow": flow}, length=500, pairs=[("rain", "flow")], stop=lw.Significance(0.01)
)
for time, (r,) in zip(track.times, track.r, strict=True):
    print(f"around sample {time:.0f}: {'linked' if r > 0 else 'no link'}")
