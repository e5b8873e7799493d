"""A visitor's own rows, with each measurement's weight and its place in the smooth distribution."""

import pandas as pd

from propest._core.errors import InputError
from propest.io.added_columns import added_name, with_added_columns
from propest.io.table_histogram import likeliest_column
from propest.models.core.loading import Loaded
from propest.models.core.report import Report
from propest.models.denoise.histogram_curves import Curve
from propest.models.denoise.histogram_source import Sample
from propest.smoothing.registry import DENOISERS


def weigh_rows(
    loaded: Loaded | None, column: str, sample: Sample, automatic: Curve | None, goofy: Curve | None
) -> Report:
    """Where two curves are drawn, the one that no slider steers is used."""
    curve = automatic or goofy
    if loaded is None or curve is None or sample.histogram.sample is None:
        raise InputError("Weights and idealized values need a column of observations.")
    table, denoised = loaded.table, curve.denoised
    name = table.heading(column or likeliest_column(table, counts=False))
    values = table.column(name).values
    weighed = denoised.weights(values)
    weight_name, ideal_name = (added_name(table, name, kind) for kind in ("weight", "idealized"))

    def rows() -> pd.DataFrame:
        return with_added_columns(table, name, {"weight": weighed.weights, "idealized": denoised.idealize(values)})

    return Report(
        caption=f"The robust mean is {weighed.mean_in_words()}, at {100 * denoised.confidence:g}% confidence. "
        f"The download has your rows with {weight_name} and {ideal_name} added, "
        f"from the curve “{DENOISERS[denoised.method].label}”.",
        table=rows,
        code=sample.script(
            f"result = {curve.code}",
            f"weighed = result.weights(table[{name!r}])",
            f"table[{weight_name!r}] = weighed.weights",
            f"table[{ideal_name!r}] = result.idealize(table[{name!r}])",
            "print(weighed, table)",
        ),
        notes=weighed.notes,
    )
