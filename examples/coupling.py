"""Test both directions between two Hénon maps, of which x drives y."""

import lagweave as lw

data = lw.TimeSeries(lw.systems.driven_henon(2000, coupling=0.3), ("x", "y"))

for source, target in (("x", "y"), ("y", "x")):
    print(lw.coupling(data, source, target, surrogates=40), end="\n\n")
