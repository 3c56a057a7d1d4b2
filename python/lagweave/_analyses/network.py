"""Direct links among many series."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from lagweave import _checks as checks
from lagweave import _core
from lagweave._analyses.notify import warn
from lagweave._inputs import Data, as_timeseries
from lagweave._options import Options, Variable, check_known, resolve, variables
from lagweave._results.embedding import embedding_from
from lagweave._results.network import Link, Network
from lagweave._settings import Settings
from lagweave._stop import Significance
from lagweave._threads import runner
from lagweave._timeseries import TimeSeries

if TYPE_CHECKING:
    from typing_extensions import Unpack


def network(
    data: Data,
    *,
    targets: Variable | Sequence[Variable] | None = None,
    surrogates: int = 0,
    fdr: float | None = None,
    **options: "Unpack[Options]",
) -> Network:
    """Find the direct links among all the series: each target is embedded from all of them.

    A series that is constant, or over half missing, is left out with a warning.

    Args:
        data: As for `embed`.
        targets: The series whose drivers are sought. The default is all.
        surrogates: How many time-shifted copies of its source test each link that is found.
        fdr: Keep only the links that pass Benjamini-Hochberg control at this level, over all
            ordered pairs. A lone link needs about pairs / fdr surrogates.
        **options: The shared options. `stop` defaults to `Significance(0.05)`.
    """
    check_known(options, Options, "network")
    series = as_timeseries(data, mask=options.get("mask"))
    chosen = None if targets is None else variables(series.names, targets, "targets")
    settings = resolve(
        options,
        series.names,
        range(len(series.names)) if chosen is None else chosen,
        stop=Significance(),
        targets=chosen,
        surrogates=checks.whole_number("surrogates", surrogates),
        fdr=None if fdr is None else checks.finite_number("fdr", fdr),
    )
    with runner("network", options) as threads:
        result = _assembled(_core.network(series, settings, threads), series, settings)
    warn(result.warnings)
    return result


def _assembled(parts: dict[str, Any], series: TimeSeries, settings: Settings) -> Network:
    def link(fields: dict[str, Any]) -> Link:
        ends = {end: series.names[fields[end]] for end in ("source", "target")}
        return Link(
            **fields | ends | {"delays": tuple(fields["delays"])}, directed=any(fields["delays"])
        )

    return Network(
        names=series.names,
        links=tuple(map(link, parts["links"])),
        rejected=tuple(map(link, parts["rejected"])),
        embeddings=tuple(embedding_from(one, series, settings) for one in parts["embeddings"]),
        warnings=tuple(parts["warnings"]),
    )
