"""What a report says of an EEG analysis."""

from functools import partial

import numpy as np

from lagweave._report.content import Content, Picture, Section
from lagweave._report.markup import table
from lagweave._report.methods import coupling_methods
from lagweave._report.track import basis, failures, track_settings, windows_methods
from lagweave._results.eeg import EegTrack

_MOST_PANELS = 32


def content(result: EegTrack) -> Content:
    opposite = result._values("source_components")
    header, *rows = result._rows()
    channels = [
        [name, label, ", ".join(others) or "none"]
        for name, label, others in zip(result.names, result.labels, result.neighbours, strict=True)
    ]
    plot = partial(result.plot, "eeg" if len(rows) <= _MOST_PANELS else "track")
    captions = {
        "components": "The components in each channel's embedding. Dashed lines mark events.",
        "r": "R, the share of the information that only the opposite channel supplies.",
        "s": "S, the share of the forecast error that the opposite channel removes.",
    }
    pictures = [Picture(partial(plot, measure=name), text) for name, text in captions.items()]
    seconds = [
        (name, result._span(rows))
        for name, rows in (("window", result.length), ("step", result.step))
    ]
    return Content(
        title="EEG",
        finding=(
            f"A component from the opposite channel was chosen in {np.count_nonzero(opposite > 0)} "
            f"of {np.count_nonzero(~np.isnan(opposite))} embeddings."
        ),
        basis=basis(result),
        sections=[
            Section(
                "Pairs",
                [table(header, rows, numbers_from=2)],
            ),
            Section("Over time", pictures, in_notebook=False),
            Section(
                "Channels",
                [table(["Channel", "Label", "Neighbours subtracted"], channels, numbers_from=3)],
                in_notebook=False,
            ),
            *failures(result),
        ],
        warnings=result.warnings,
        settings=[
            *seconds,
            ("resample", f"{result.analysis_rate:.6g}"),
            *track_settings(result)[2:],
        ],
        methods=" ".join(
            [
                *_preparation(result),
                windows_methods(result),
                coupling_methods(result.settings, "each channel of a pair"),
            ]
        ),
    )


def _preparation(result: EegTrack) -> list[str]:
    steps = []
    if any(result.neighbours):
        steps.append(
            "From each channel, the mean of its four nearest was subtracted (the Hjorth Laplacian)."
        )
    if result.time_unit == "s" and result.analysis_rate != result.sampling_rate:
        steps.append(
            f"The signals were resampled from {result.sampling_rate:.6g} to "
            f"{result.analysis_rate:.6g} Hz through an anti-alias filter."
        )
    return steps
