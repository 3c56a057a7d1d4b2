"""A network as a graph and as a matrix."""

import math
import textwrap

import numpy as np
from matplotlib import colormaps, rcParams
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patches import Circle, PathPatch, Polygon, Rectangle
from matplotlib.path import Path

from lagweave._results import diagram as layout
from lagweave._results.network import Network
from lagweave._results.wording import brief_delays, counted
from lagweave.plot import _style as style

_MOST_TICKS = 64


def graph(result: Network, *, ax: Axes | None = None) -> Axes:
    """Draw each link as an arrow from driver to response, labelled with its delays.

    Width grows with R. A link of unknown direction is dashed, with no arrowhead. One that
    failed its surrogate test is pale. Over 70 links go unlabelled: `matrix` suits them better.
    """
    diagram = layout.network_diagram(style.expect(result, Network, "graph"))
    size = diagram.high - diagram.low
    inches = max(size.real / 72 + 0.2, 4.0), size.imag / 72 + 0.75
    given, ax = ax, style.axes(ax, inches)
    width, height = style.room(ax)
    scale = 1.0 if given is None else min(width / size.real, height / size.imag, 1.2)
    text_scale = max(scale, 0.65)

    for edge in diagram.edges:
        _draw_edge(ax, edge, text_scale)
    for node in diagram.nodes:
        dot = Circle(_xy(node.centre), layout.NODE_RADIUS, fill=node.is_target, zorder=3)
        dot.set_color(rcParams["text.color"])
        ax.add_patch(dot)
        ax.text(
            *_xy(node.label_at),
            style.literal(node.label),
            size=layout.NAME_SIZE * text_scale,
            ha=node.align,
            va="center",
            rotation=node.degrees,
            rotation_mode="anchor",
        )
    ax.set(xlim=(diagram.low.real, diagram.high.real), ylim=(diagram.low.imag, diagram.high.imag))
    ax.set(aspect="equal", xticks=[], yticks=[], frame_on=False)
    ax.grid(False)
    key = textwrap.fill(" ".join(diagram.key), max(int(width / 4), 30))
    ax.set_xlabel(key, size="small", color=style.GREY)
    style.title(ax, _heading(result))
    return ax


def _draw_edge(ax: Axes, edge: layout.Edge, scale: float) -> None:
    colour, dashes = (style.BLUE, "-") if edge.link.directed else (style.VERMILION, "--")
    colour = style.PALE if edge.is_doubtful else colour
    path = Path([_xy(point) for point in edge.curve], [Path.MOVETO, Path.CURVE3, Path.CURVE3])
    # add_patch would work out each curve's extent, which is slow and not needed.
    ax.add_artist(PathPatch(path, fill=False, ec=colour, lw=edge.width * scale, ls=dashes))
    if edge.head:
        ax.add_artist(Polygon([_xy(point) for point in edge.head], fc=colour, lw=0, zorder=2))
    if edge.label:
        ax.text(
            *_xy(edge.label_at),
            edge.label,
            size=layout.DELAY_SIZE * scale,
            ha="center",
            va="center_baseline",
            bbox={"boxstyle": "round,pad=0.12", "fc": rcParams["figure.facecolor"], "lw": 0},
        )


def matrix(result: Network, *, ax: Axes | None = None) -> Axes:
    """Draw R for each link as [source, target], with its delays in the cell where they fit.

    White is no link. Grey was not searched: the diagonal, and series that were left out or were
    not targets.
    """
    names = style.expect(result, Network, "matrix").names
    count, labels = len(names), [style.literal(name) for name in names]
    side, margin = min(2.4 + 0.2 * count, 9.0), 0.075 * max(map(len, labels))
    upright = max(map(len, labels)) * 7 > 72 * side / count
    ax = style.axes(
        ax, (side + (1.7 if result.links else 0.8) + margin, side + 0.8 + margin * upright)
    )
    cell = min(min(style.room(ax)), 72 * side) / count

    # The palest colours are cut, so that a link with R near 0 still differs from none.
    colours = ListedColormap(colormaps[style.COLOUR_MAP](np.linspace(0.2, 1, 256)))
    norm = Normalize(0, result.r.max() or 1)
    strengths = np.ma.masked_where(~result.adjacency, result.r)
    image = ax.imshow(strengths, cmap=colours, norm=norm, origin="upper", interpolation="none")
    if result.links:
        bar = ax.figure.colorbar(
            image, ax=ax, label="R", shrink=0.7, aspect=12 + 2 * side, pad=0.03
        )
        bar.outline.set_visible(False)
    ax.set_facecolor("white")
    _shade_unsearched(ax, result)
    for link in result.links:
        text = brief_delays(link.delays)
        if (size := min(10, 0.62 * cell, 1.5 * cell / len(text))) >= 4.5:
            colour = "white" if norm(link.r) > 0.5 else style.INK
            place = names.index(link.target), names.index(link.source)
            ax.text(*place, text, size=size, color=colour, ha="center", va="center_baseline")

    ticks = range(0, count, math.ceil(count / _MOST_TICKS))
    size = min(10, max(0.75 * cell * ticks.step, 5))
    upright = max(map(len, labels)) * 0.62 * size > cell * ticks.step
    ax.set_xticks(ticks, labels[:: ticks.step], size=size, rotation=90 if upright else 0)
    ax.set_yticks(ticks, labels[:: ticks.step], size=size)
    ax.tick_params(length=0)
    ax.grid(False)
    borders = np.arange(count + 1) - 0.5
    ax.hlines(borders, -0.5, count - 0.5, color=style.FAINT, lw=0.6)
    ax.vlines(borders, -0.5, count - 0.5, color=style.FAINT, lw=0.6)
    ax.spines[:].set_visible(True)
    ax.spines[:].set_color(style.FAINT)
    ax.set(xlabel="target", ylabel="source", xlim=(-0.5, count - 0.5), ylim=(count - 0.5, -0.5))
    style.title(ax, _heading(result) + (", with delays" if ax.texts else ""))
    return ax


def _shade_unsearched(ax: Axes, result: Network) -> None:
    count, embeddings = len(result.names), result.embeddings
    targets = {embedding.future[0].variable for embedding in embeddings}
    sources = {
        c.variable for one in embeddings for cycle in one.cycles[:1] for c in cycle.candidates
    }
    boxes = [(i, i, 1, 1) for i in range(count)]
    boxes += [(i, 0, 1, count) for i in range(count) if i not in targets]
    boxes += [(0, i, count, 1) for i in range(count) if i not in sources]
    for x, y, width, height in boxes:
        ax.add_artist(Rectangle((x - 0.5, y - 0.5), width, height, fc="#ececec", lw=0))


def _heading(result: Network) -> str:
    links = counted(len(result.links), "link") if result.links else "No links"
    return f"{links} among {len(result.names)} series"


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag
