"""The look that all figures share."""

from io import BytesIO
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

# Okabe and Ito's colours, which colour-blind readers can tell apart. Markers differ as well.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#000000")
_MARKERS = "os^Dv<P"
CRITERIA = {"mi": "I0", "cmi": "I1"}
"""The paper's names for lagweave's criteria."""


def look(series: int) -> dict[str, Any]:
    return {"color": _COLOURS[series], "marker": _MARKERS[series], "markersize": 4}


def panels(rows: int, columns: int, *, height: float = 2.9, **shared: Any) -> tuple[Figure, Any]:
    """A figure with a flat array of axes. It needs no display."""
    figure = Figure(figsize=(max(3.3 * columns, 5.5), height * rows), layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False, **shared).ravel()
    for ax in axes:
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(color="0.92")
        ax.set_axisbelow(True)
    return figure, axes


def legend_above(figure: Figure, ax: Axes) -> None:
    """One row that names the lines of `ax`, and serves all panels."""
    handles, labels = ax.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside upper center", ncols=len(labels), frameon=False)


def png(figure: Figure) -> bytes:
    """With a palette, which takes a third of the space."""
    full, small = BytesIO(), BytesIO()
    figure.savefig(full, format="png", dpi=100)
    image = Image.open(full).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    image.save(small, format="png", optimize=True)
    return small.getvalue()
