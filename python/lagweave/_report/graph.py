"""A graph as inline SVG, so that a report has its picture on a plain install."""

from lagweave._report.markup import Html, joined, tag
from lagweave._results.diagram import DELAY_SIZE, NAME_SIZE, NODE_RADIUS, Diagram, Edge, Node
from lagweave._results.wording import delays_text

_PIXELS_PER_POINT = 4 / 3
_LEAST_PIXELS_PER_POINT = 0.6
"""On a screen too narrow for this, the graph scrolls instead of shrinking past reading."""
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def graph_figure(diagram: Diagram, description: str) -> Html:
    size = diagram.high - diagram.low
    picture = tag(
        "svg",
        *map(_edge, diagram.edges),
        *(_delays(edge) for edge in diagram.edges if edge.label),
        *map(_node, diagram.nodes),
        viewBox=f"{diagram.low.real:.1f} {-diagram.high.imag:.1f} {size.real:.1f} {size.imag:.1f}",
        width=round(size.real * _PIXELS_PER_POINT),
        style=f"min-width: {size.real * _LEAST_PIXELS_PER_POINT:.0f}px",
        role="img",
        aria_label=description,
        class_="lw-graph",
    )
    key = tag("figcaption", " ".join(diagram.key))
    return tag("figure", tag("div", picture, class_="lw-scroll"), key)


def _point(point: complex) -> str:
    return f"{point.real:.1f},{-point.imag:.1f}"


def _edge(edge: Edge) -> Html:
    link, (start, control, end) = edge.link, map(_point, edge.curve)
    ends = f"{link.source} {'to' if link.directed else 'with'} {link.target}"
    return tag(
        "g",
        tag("title", f"{ends}: delay {delays_text(link.delays, None, None)}, R = {link.r:.3f}"),
        tag("path", d=f"M{start} Q{control} {end}", stroke_width=f"{edge.width:.2f}"),
        tag("polygon", points=" ".join(map(_point, edge.head))) if edge.head else "",
        class_="lw-link" + " lw-undirected" * (not link.directed) + " lw-pale" * edge.is_doubtful,
    )


def _delays(edge: Edge) -> Html:
    place = f"translate({_point(edge.label_at)})"
    return tag("text", edge.label, transform=place, font_size=DELAY_SIZE, class_="lw-delays")


def _node(node: Node) -> Html:
    dot = tag(
        "circle",
        transform=f"translate({_point(node.centre)})",
        r=NODE_RADIUS,
        class_=None if node.is_target else "lw-hollow",
    )
    name = tag(
        "text",
        node.label,
        tag("title", node.name) if node.name != node.label else "",
        transform=f"translate({_point(node.label_at)}) rotate({-node.degrees:.1f})",
        text_anchor=_ANCHORS[node.align],
        font_size=NAME_SIZE,
    )
    return joined([dot, name])
