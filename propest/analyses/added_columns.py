"""A user's own rows, with each measurement's weight and idealized value beside them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from propest.io.table import Table


def added_name(table: Table, column: str, kind: str) -> str:
    """Such as "mass_weight". It never replaces a column of the table."""
    name = f"{table.heading(column)}_{kind}"
    while name in table.columns:
        name += "_new"
    return name


def with_added_columns(table: Table, column: str, added: Mapping[str, NDArray[Any]]) -> pd.DataFrame:
    """Censored cells are written with their limits, and times of day as the clock shows them."""
    frame = table.to_frame().copy()
    for name in filter(table.is_settled, table.columns):
        found = table.column(name)
        if found.is_time_of_day:
            frame[name] = _on_the_clock(found.values)
        for sign, limits in (("<", found.below), (">", found.above)):
            if limits is not None:
                cells = frame[name].to_numpy(dtype=object, copy=True)
                is_censored = np.isfinite(limits)
                cells[is_censored] = [f"{sign}{limit:.15g}" for limit in limits[is_censored]]
                frame[name] = cells
    for kind, values in added.items():
        series = pd.Series(values, index=frame.index)
        is_time_of_day = table.column(column).is_time_of_day and values.dtype.kind == "m"
        frame[added_name(table, column, kind)] = _on_the_clock(series) if is_time_of_day else series
    return frame


def _on_the_clock(since_midnight: pd.Series) -> pd.Series:
    return (pd.Timestamp(0) + since_midnight).dt.time
