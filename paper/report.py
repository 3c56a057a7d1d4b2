"""An experiment's tables and figures, as files of their own and as part of the docs page."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from matplotlib.figure import Figure

from paper.figures import png
from paper.files import write_atomically


@dataclass(frozen=True)
class Report:
    blocks: Sequence[str]
    """Paragraphs and tables, in Markdown."""
    figure: Figure | None = field(default=None, kw_only=True)
    caption: str = field(default="", kw_only=True)

    def publish(self, name: str, folder: Path) -> str:
        """Write the figure under `folder`, and return the Markdown for a page in `folder`."""
        blocks = list(self.blocks)
        if self.figure is not None:
            image = f"img/paper/{name}.png"
            write_atomically(folder / image, png(self.figure))
            blocks.append(f"![{self.caption}]({image})")
        return "\n\n".join(blocks) + "\n"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def with_section(page: str, name: str, text: str) -> str:
    """`page` with `text` in place of what stands between the experiment's two markers."""
    opening, closing = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    between = re.compile(f"{re.escape(opening)}.*?{re.escape(closing)}", re.DOTALL)
    updated, found = between.subn(lambda _: f"{opening}\n\n{text}\n{closing}", page)
    if found != 1:
        raise ValueError(f"the page needs one {opening} followed by {closing}")
    return updated
