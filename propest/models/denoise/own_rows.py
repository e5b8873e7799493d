"""A visitor's own rows, with each measurement's weight and its place in the smooth distribution."""

import pandas as pd

from propest._core.errors import InputError
from propest.analyses.added_columns import added_name
from propest.models.core.loading import Loaded
from propest.models.core.report import Report
from propest.models.denoise.histogram_curves import Curve
from propest.models.denoise.histogram_source import Sample
from propest.smoothing.registry import DENOISERS


def weigh_rows(loaded: Loaded | None, sample: Sample, automatic: Curve | None, goofy: Curve | None) -> Report:
    """Where two curves are drawn, the one that no slider steers is used."""
    curve, binned = automatic or goofy, sample.binned
    if loaded is None or curve is None or binned is None:
        raise InputError("Weights and idealized values need a column of observations.")
    denoised, values = curve.denoised, binned.values
    weighed = denoised.weights(values)
    weight_name, ideal_name = (added_name(loaded.table, binned.column, kind) for kind in ("weight", "idealized"))

    def rows() -> pd.DataFrame:
        return binned.rows_with(weight=weighed.weights, idealized=denoised.idealize(values))

    return Report(
        caption=f"The robust mean is {weighed.mean_in_words()}, at {100 * denoised.confidence:g}% confidence. "
        f"The download has your rows with {weight_name} and {ideal_name} added, "
        f"from the curve “{DENOISERS[denoised.method].label}”.",
        table=rows,
        code=sample.script(
            f"result = {curve.code}",
            "weighed = result.weights(binned.values)",
            "rows = binned.rows_with(weight=weighed.weights, idealized=result.idealize(binned.values))",
            "print(weighed, rows)",
        ),
        notes=weighed.notes,
        counted=binned.counted,
    )
