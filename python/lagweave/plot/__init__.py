"""Plots of results, which need the `plot` extra.

Each takes a result and an optional `ax`, and returns the matplotlib Axes that it drew on.
`result.plot(kind)` calls the function of that name.
"""

from lagweave._extras import needs

with needs("plot", "plotting"):
    import matplotlib  # noqa: F401

__all__: list[str] = []
