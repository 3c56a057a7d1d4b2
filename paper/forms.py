"""The form of an embedding: its components in any order, written as "x0 x1 y0" with their lags."""

from collections import Counter
from collections.abc import Iterable

X, Y = 0, 1
NAMES = "xyz"


def form_of(components: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{NAMES[variable]}{lag}" for variable, lag in sorted(components))


def components_of(form: str) -> list[tuple[int, int]]:
    return [(NAMES.index(word[0]), int(word[1:])) for word in form.split()]


def count_from(variable: int, form: str) -> int:
    """How many components are lags of `variable`."""
    return form.count(NAMES[variable])


def ranked(forms: Iterable[str]) -> list[tuple[str, int]]:
    """Each form with its count, the most frequent first. Ties go by the alphabet."""
    return sorted(Counter(forms).items(), key=lambda item: (-item[1], item[0]))
