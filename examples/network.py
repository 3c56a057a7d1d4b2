"""Find the direct links among five series, check them, and write network.html."""

import lagweave as lw

net = lw.network(lw.systems.var5(1000))
print(net)

truth = lw.systems.var5_graph()
found, invented = net.adjacency[truth].sum(), net.adjacency[~truth].sum()
print(f"{found} of {truth.sum()} true links, and {invented} false")

net.report("network.html")
