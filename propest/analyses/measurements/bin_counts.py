"""From a column of ready-made counts, and whichever columns place their bins, to a histogram."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from propest._core import checks
from propest._core.bands import Band, is_total, read_band, time_units
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest.histograms.histogram import Histogram, is_even
from propest.histograms.lattice import find_step
from propest.histograms.units import Unit, describe, measure
from propest.io.table import Table

_LEFT = re.compile(r"(?:bin.?|age.?)?(?:left|lower|low|lo|from|start|min)(?:.?edge|.?bound)?", re.IGNORECASE)
_RIGHT = re.compile(r"(?:bin.?|age.?)?(?:right|upper|high|hi|to|end|stop|max)(?:.?edge|.?bound)?", re.IGNORECASE)
# Limits that were printed with few digits miss each other by up to this share of a bin.
_PRINTING_ERROR = 0.05
_GAPS = "The bins overlap, or leave gaps{}. List every bin once, with 0 for an empty one."


@dataclass(frozen=True)
class _Placing:
    """A band for each row, or None for a row that is no bin."""

    bands: list[Band | None]
    note: str
    labels: list[str] | None = None
    unit: Unit = "number"


def counts_column(table: Table, name: str) -> Histogram:
    """Read ready-made counts. Other columns may give the bins' edges, ranges or centres."""
    values, _ = table.values(name)
    try:
        placing = _place_bins(table, name)
    except InputError:
        checks.count_rows(values.dropna())  # If these are no counts at all, that is the cause to name.
        raise
    bands = {row: band for row, band in enumerate(placing.bands) if band is not None}
    rows = _without_subtotals(bands, checks.as_floats(values, name))
    for row in rows:
        if pd.isna(values.iloc[row]):
            raise InputError(
                f"The count in data row {row + 1} of {name!r} is missing or not a number. Write 0 for an empty bin.",
                "column",
            )
    counts = checks.count_rows(values.iloc[rows]).astype(np.int64)
    edges = _joined_edges([bands[row] for row in rows], placing.unit)
    open_ends, end_notes = _close_ends(edges)
    notes = [*table.notes, placing.note, *_left_out_notes(placing, rows, values), *end_notes]
    return Histogram(counts, edges, tuple(notes), unit=placing.unit, open_ends=open_ends)


def _without_subtotals(bands: dict[int, Band], counts: Floats) -> list[int]:
    """The rows in the order of their bands, less any that spans others and repeats their sum."""
    rows = sorted(bands, key=lambda row: (bands[row].low, bands[row].high))
    lows, highs = np.array([(bands[row].low, bands[row].high) for row in rows]).reshape(-1, 2).T
    is_kept = np.ones(len(rows), dtype=bool)
    if np.all(lows[1:] >= highs[:-1]):
        return rows
    ordered = counts[rows]
    for place in np.argsort(highs - lows, kind="stable"):
        is_inside = is_kept & (lows >= lows[place]) & (highs <= highs[place])
        is_inside[place] = False
        if not bands[rows[place]].holds_high:
            is_inside &= lows < highs[place]
        if is_inside.sum() > 1 and ordered[is_inside].sum() == ordered[place]:
            is_kept[place] = False
    return [row for row, kept in zip(rows, is_kept, strict=True) if kept]


def _left_out_notes(placing: _Placing, rows: list[int], values: pd.Series) -> list[str]:
    left_out = sorted(set(range(len(values))) - set(rows))
    if not left_out:
        return []
    names = [repr(placing.labels[row][:40]) if placing.labels else f"data row {row + 1}" for row in left_out[:8]]
    named = ", ".join(f"{name} ({values.iloc[row]:,.0f})" for name, row in zip(names, left_out, strict=False))
    return [f"Left out {len(left_out):,} row(s) that are totals or name no range: {named}."]


def _joined_edges(bands: list[Band], unit: Unit) -> Floats:
    """Each bin runs to the start of the next. Classes such as 0-9, 10-19 leave the same small gap everywhere."""
    lows, highs = np.array([(band.low, band.high) for band in bands], dtype=np.float64).T
    if not np.isfinite(np.r_[lows[1:], highs[:-1]]).all():
        raise InputError(_GAPS.format(""), "column")
    gaps, widths = lows[1:] - highs[:-1], highs - lows
    holds_both = np.array([a.holds_high and b.holds_low for a, b in pairwise(bands)])
    is_sized = np.isfinite(widths) & (widths > 0)
    tolerance = _PRINTING_ERROR * widths[is_sized].min() if is_sized.any() else 0.0
    step = max(float(np.median(gaps[holds_both])), 0.0) if holds_both.any() else 0.0
    is_odd = np.abs(gaps - np.where(holds_both, step, 0)) > tolerance + 1e-6 * step
    # A band may leave out the end that its neighbour starts after, as in "0", "1 to 4" or "0", "0 to 5".
    is_odd &= (widths[:-1] > 0) | (gaps <= 0) | (gaps > max(step, 1)) | (step > 0)
    if is_odd.any() or (unit == "number" and is_sized.any() and step > 1 + 1e-9 and step >= widths[is_sized].min()):
        near = describe(highs[int(np.argmax(is_odd))], unit)
        raise InputError(_GAPS.format(f", near {near}"), "column")
    if not bands[-1].holds_low:
        lows[-1] += step
    edges = np.append(lows, highs[-1] + (step if bands[-1].holds_high else 0))
    if np.any(np.diff(edges) <= 0):
        raise InputError(_GAPS.format(""), "column")
    # Counts of single values, such as 0, 1, 2 and "3+", stand in the middle of their bins.
    return edges if is_sized.any() else edges - step / 2


def _close_ends(edges: Floats) -> tuple[tuple[bool, bool], list[str]]:
    """Give open bands an outer edge, in place. Say which stay open, and what was assumed."""
    if np.isfinite(edges).sum() < 2:
        raise InputError("The bands are all open-ended, so nothing says how wide they are.", "column")
    is_open_below, is_open_above = math.isinf(edges[0]), math.isinf(edges[-1])
    notes = []
    if is_open_below:
        width = edges[2] - edges[1]
        # "Under 5" before "5 to 9" starts at 0, but "Under 150" before "150 to 159" hardly does.
        is_open_below = not 0 < edges[1] <= 4 * width
        # Among single whole numbers, the bin of 0 starts half a step below it.
        start = -0.5 if width == 1 and edges[1] % 1 == 0.5 else 0.0
        edges[0] = edges[1] - width if is_open_below else start
        notes.append(f"The first band has no lower end, and is taken to start at {edges[0]:.10g}.")
    if is_open_above:
        edges[-1] = edges[-2] + (edges[-2] - edges[-3])
        notes.append(f"The last band has no upper end, and is taken to stop at {edges[-1]:.10g}.")
    if is_open_below or is_open_above:
        notes.append("The mean rests on that assumed end, and so does any quantile inside an open band.")
    return (is_open_below, is_open_above), notes


def _place_bins(table: Table, name: str) -> _Placing:
    others = [other for other in table.names_of("ifMm") if other != name]
    lefts, rights = ([other for other in others if pattern.fullmatch(other)] for pattern in (_LEFT, _RIGHT))
    if lefts and rights:
        return _between_columns(table, lefts[0], rights[0])
    for other in table.columns:
        if other != name and table.is_settled(other) and (placing := _from_labels(table, other)):
            return placing
    columns = list(table.columns)
    before = lefts or rights or [other for other in others if columns.index(other) < columns.index(name)]
    if not before:
        bands = _bands(np.arange(-0.5, table.rows, dtype=np.float64))
        labels = next(([str(each) for each in table.column(other).values] for other in table.names_of("O")), None)
        if labels and is_total(labels[-1]):
            bands[-1] = None
        return _Placing(bands, "No column places the bins, so they are numbered from 0.", labels)
    if len(before) > 1:
        first, second = _positions(table, before[0])[0], _positions(table, before[1])[0]
        if np.allclose(second[:-1], first[1:], rtol=1e-9, atol=0):
            return _between_columns(table, before[0], before[1])
    return _from_one_column(table, before[0], "left edges" if lefts else "right edges" if rights else "centres")


def _bands(edges: Floats) -> list[Band | None]:
    return [Band(low, high) for low, high in pairwise(edges)]


def _between_columns(table: Table, left: str, right: str) -> _Placing:
    (lows, unit), (highs, _) = _positions(table, left), _positions(table, right)
    is_bin = ~(np.isnan(lows) & np.isnan(highs))
    lows, highs = np.where(np.isnan(lows), -np.inf, lows), np.where(np.isnan(highs), np.inf, highs)
    bands = [Band(low, high) if used else None for low, high, used in zip(lows, highs, is_bin, strict=True)]
    return _Placing(bands, f"The bins run from {left!r} to {right!r}.", unit=unit)


def _from_labels(table: Table, name: str) -> _Placing | None:
    column = table.column(name)
    labels = ["" if pd.isna(each) else str(each) for each in column.values]
    is_text = column.values.dtype.kind == "O"
    if not is_text:
        if column.below is None and column.above is None and not any(map(read_band, column.examples)):
            return None
        # A column of numbers with a few labels, such as "<1" or "5+", which the reader set aside.
        for sign, limits in (("<", column.below), (">", column.above)):
            for row in np.flatnonzero(np.isfinite(limits)).tolist() if limits is not None else ():
                labels[row] = f"{sign}{limits[row]}"  # type: ignore[index]
        blanks = [row for row, label in enumerate(labels) if not label]
        if blanks and len(blanks) != len(column.examples):
            raise InputError(f"Some bins in {name!r} cannot be read, such as {column.examples}.", "column")
        for row, label in zip(blanks, column.examples, strict=False):
            labels[row] = label
    bands = [None if is_total(label) else read_band(label) for label in labels]
    found = [band for band in bands if band is not None]
    if len(found) < 2 or 2 * len(found) <= len(bands):
        return None
    if len(units := time_units([label for label, band in zip(labels, bands, strict=True) if band])) > 1:
        raise InputError(f"The bands in {name!r} mix units ({', '.join(units)}). Give them all in one.", "column")
    is_numbering = all(band.low == band.high for band in found) and len({band.low for band in found}) < len(found)
    return None if is_numbering else _Placing(bands, f"The bins are the ranges in {name!r}.", labels)


def _from_one_column(table: Table, name: str, role: str) -> _Placing:
    places, unit = _positions(table, name)
    rows = np.flatnonzero(np.isfinite(places))
    rows = rows[np.argsort(places[rows], kind="stable")]
    ordered, steps = places[rows], np.diff(places[rows])
    if not steps.size or steps.min() <= 0:
        repeats = " Values that repeat can be read as observations, with these counts as their frequencies."
        raise InputError(_GAPS.format(f", in {name!r}") + repeats, "column")
    is_regular = is_even(ordered)
    if role == "centres" and unit == "date":
        role = "left edges"
    if role == "left edges":
        edges = np.append(ordered, ordered[-1] + steps[-1] if is_regular or unit != "number" else np.inf)
    elif role == "right edges":
        edges = np.append(ordered[0] - steps[0] if is_regular or unit != "number" else -np.inf, ordered)
    elif is_regular:
        edges = np.append(ordered - steps.mean() / 2, ordered[-1] + steps.mean() / 2)
    else:
        missing = (
            " Some seem to be missing: list every bin once, with 0 for an empty one." if find_step(ordered) else ""
        )
        raise InputError(
            f"The bins in {name!r} have unequal widths, from {steps.min():.6g} to {steps.max():.6g}, so their centres "
            f"do not place them.{missing} Unequal bins need columns named 'from' and 'to', or labels such as 10-19.",
            "column",
        )
    by_row = dict(zip(rows.tolist(), _bands(edges), strict=True))
    return _Placing([by_row.get(row) for row in range(table.rows)], f"{name!r} gives the bins' {role}.", unit=unit)


def _positions(table: Table, name: str) -> tuple[Floats, Unit]:
    places, unit = measure(table.values(name, "ifMm")[0], name)
    return places, "time of day" if table.column(name).is_time_of_day else unit
