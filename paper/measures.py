"""What is computed on one realisation. A function's name is part of its cache's key."""

from collections.abc import Sequence
from typing import Any

import lagweave as lw
from paper.cache import Record
from paper.forms import X, Y, components_of, form_of
from paper.simulation import Array


def embedding(data: Array, *, target: int, **options: Any) -> Record:
    found = lw.embed(data, target, **options)
    return {"form": form_of(found.components), "steps": list(found.horizon)}


def strength(data: Array, *, target: int, form: str, **options: Any) -> Record:
    """R, S and both forecast errors of the other series on `target`, in a given embedding."""
    found = lw.coupling(data, 1 - target, target, components=components_of(form), **options)
    return {name: getattr(found, name) for name in ("r", "s", "error", "reduced_error")}


def r_by_threshold(
    data: Array, *, target: int, thresholds: Sequence[float], **options: Any
) -> Record:
    """R under each threshold A, from one embedding: a smaller A only stops it sooner."""
    cycles = lw.embed(data, target, stop=lw.Ratio(max(thresholds)), **options).cycles
    forms = [form_at(threshold, cycles) for threshold in thresholds]
    r = {form: strength(data, target=target, form=form, **options)["r"] for form in set(forms)}
    return {"r": [r[form] for form in forms]}


def form_at(threshold: float, cycles: Sequence[lw.Cycle]) -> str:
    """What `Ratio(threshold)` keeps of cycles that ran at least as far."""
    kept = [cycles[0].winner]
    for cycle in cycles[1:]:
        if min(cycle.gain, cycle.total) <= 0 or not cycle.accepted:
            break
        if (cycle.total - cycle.gain) / cycle.total > threshold:
            break
        kept.append(cycle.winner)
    return form_of(kept)


def surrogate_test(data: Array, **options: Any) -> Record:
    found = lw.coupling(data, X, Y, **options)
    return {name: getattr(found, name) for name in ("pvalue", "r_pvalue", "s_pvalue")}


def information(data: Array, *, x_size: int, z_size: int, **options: Any) -> Record:
    """I(X; Y, Z) and I(X; Y | Z), where the first columns are X, then Z, then the one of Y."""
    x, z, y = data[:, :x_size], data[:, x_size : x_size + z_size], data[:, x_size + z_size]
    return {
        "mi": lw.mutual_information(x, data[:, x_size : x_size + z_size + 1], **options),
        "cmi": lw.conditional_mutual_information(x, y, z, **options),
    }


def winning_scores(data: Array, *, target: int, cycles: int, **options: Any) -> Record:
    found = lw.embed(data, target, stop=lw.Fixed(cycles), **options)
    return {"scores": [max(cycle.scores) for cycle in found.cycles]}
