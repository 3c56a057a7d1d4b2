"""A chart of the speed-ups that speed.py saved."""

import json
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, StrMethodFormatter
from report import figure

PANELS = {"embeddings": "Whole embedding", "estimates": "One estimate"}
# Okabe-Ito blue and orange, which also differ in lightness.
COLOURS = {"tigramite": "#0072B2", "JIDT": "#E69F00"}
BAR_HEIGHT = 0.38


def draw_chart(results: Path, output: Path) -> None:
    files = {title: results / f"{section}.json" for section, title in PANELS.items()}
    panels = {title: json.loads(path.read_text()) for title, path in files.items() if path.exists()}
    if not panels:
        raise SystemExit(f"Nothing to draw in {results}. Run the embeddings or estimates section.")
    heights = [len(saved["rows"]) for saved in panels.values()]
    chart = Figure(figsize=(8, 1.5 + 0.42 * sum(heights)), layout="constrained")
    axes = chart.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    for ax, (title, saved) in zip(axes, panels.items(), strict=True):
        _draw_panel(ax, title, saved)
    axes[-1].set_xlabel("lagweave's speed over the peer's (log scale)")
    chart.legend(*axes[0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
    output.parent.mkdir(parents=True, exist_ok=True)
    chart.savefig(output, dpi=150)


def _draw_panel(ax: Axes, title: str, saved: dict[str, Any]) -> None:
    rows, machine = saved["rows"], saved["machine"]
    for offset, (peer, colour) in zip((-0.5, 0.5), COLOURS.items(), strict=True):
        speed_ups = [row["peer_seconds"][peer] / row["seconds"] for row in rows]
        positions = [index + offset * BAR_HEIGHT for index in range(len(rows))]
        # Bars start at 1, equal speed, since a log axis has no zero.
        lengths = [speed_up - 1 for speed_up in speed_ups]
        bars = ax.barh(positions, lengths, BAR_HEIGHT, left=1, color=colour, label=f"over {peer}")
        ax.bar_label(bars, [figure(speed_up) for speed_up in speed_ups], padding=3, fontsize=8)
    conditions = f"{machine['processor']}, {machine['cores']} cores, {machine['simd']}"
    ax.set_title(title, loc="left", fontweight="bold", fontsize=11)
    ax.set_title(conditions + (", quick run" if saved["quick"] else ""), loc="right", fontsize=8)
    ax.set_yticks(range(len(rows)), [row["title"] for row in rows])
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.set_xscale("log")
    ax.set_xmargin(0.1)
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.grid(axis="x", color="0.9")
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
