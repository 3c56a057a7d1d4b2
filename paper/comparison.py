"""Our embeddings beside the paper's, cell by cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

from paper.forms import ranked
from paper.published import Cell
from paper.report import table

STABLE = 70
"""The published count from which a form should be our most frequent one too."""
_PUBLISHED_REALISATIONS = 100
_STANDARD_ERRORS = 3


@dataclass(frozen=True)
class Comparison:
    published: Cell
    forms: Sequence[str]
    """Ours, one for each realisation."""

    @property
    def expected(self) -> str:
        """The paper's most frequent form."""
        return next(iter(self.published))

    @property
    def is_stable(self) -> bool:
        return self.published[self.expected] >= STABLE

    @property
    def same_form(self) -> bool:
        """Whether a most frequent form is common to both. Either may have a tie."""
        theirs, ours = self.published[self.expected], ranked(self.forms)[0][1]
        return any(
            (n, self.forms.count(form)) == (theirs, ours) for form, n in self.published.items()
        )

    @property
    def same_frequency(self) -> bool:
        """Whether chance can explain the two shares of the paper's form."""
        theirs, ours = self.published[self.expected], self.forms.count(self.expected)
        sizes = _PUBLISHED_REALISATIONS, len(self.forms)
        pooled = (theirs + ours) / sum(sizes)
        error = sqrt(pooled * (1 - pooled) * (1 / sizes[0] + 1 / sizes[1]))
        return abs(theirs / sizes[0] - ours / sizes[1]) <= _STANDARD_ERRORS * error

    def cells(self) -> tuple[str, str]:
        """The paper's and ours. Ours always includes the paper's most frequent form."""
        counts = dict(ranked(self.forms)[: len(self.published)])
        counts.setdefault(self.expected, self.forms.count(self.expected))
        ours = [f"`{form}` {100 * count / len(self.forms):.0f}" for form, count in counts.items()]
        ours[0] += ("" if self.same_form else " **≠**") + ("" if self.same_frequency else " **†**")
        theirs = [f"`{form}` {count}" for form, count in self.published.items()]
        return "<br>".join(theirs), "<br>".join(ours)


def comparison_table(
    labels: Sequence[str], rows: Sequence[tuple[Sequence[object], Sequence[Comparison]]]
) -> list[str]:
    """A table whose rows each hold their labels and the comparisons for x and y, and its tally."""
    header = [*labels, "x, paper", "x, ours", "y, paper", "y, ours"]
    body = [[*label, *(cell for one in pair for cell in one.cells())] for label, pair in rows]
    return [table(header, body), _tally([one for _, pair in rows for one in pair])]


def _tally(comparisons: Sequence[Comparison]) -> str:
    stable = [one.same_form for one in comparisons if one.is_stable]
    others = [one.same_form for one in comparisons if not one.is_stable]
    rest = f", and in {sum(others)} of the other {len(others)}" if others else ""
    return (
        f"The most frequent form is the paper's in **{sum(stable)} of the {len(stable)}** cells "
        f"where its count is {STABLE} or more{rest}."
    )
