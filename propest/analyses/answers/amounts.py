"""Reading numbers of cases, and telling them from percentages, which do not say what N is."""

from collections.abc import Sequence

import numpy as np

from propest._core import checks, labels
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest._core.notes import warning
from propest.analyses import headings
from propest.analyses.answers.cells import Shares, shares_in, written_counts
from propest.analyses.answers.sketches import Sketch
from propest.io.table import Table

# Whole percentages add up to 100, give or take their rounding.
_ROUNDING_OF_A_SUM = 1
_FLOAT_ERROR = 1e-9


def counts_in(table: Table, name: str, role: str) -> tuple[Floats, list[str]]:
    """Whole numbers, with NaN for a gap."""
    sketch = Sketch(table, name)
    if sketch.has_percent_signs:
        raise InputError(
            f"Column {name!r} holds percentages, which do not say how many cases there were. Choose a column of "
            "counts, or take these as the answers and set the trials option to the numbers of cases behind them.",
            role,
        )
    notes: list[str] = []
    if sketch.numbers is not None and (sketch.has_brackets or not table.is_settled(name)):
        written, notes = table.labels(name, role)
        counts = written_counts(written)
    else:
        values, notes = table.values(name, "if", role)
        counts = checks.as_floats(values, role)
    is_bad = (counts < 0) | (counts != np.floor(counts)) | np.isinf(counts)
    is_bad &= ~np.isnan(counts)
    if is_bad.any():
        raise InputError(
            f"Column {name!r} must hold whole numbers of cases; got {counts[is_bad][0]:.10g}. "
            "Percentages and weights do not say how many cases there were.",
            role,
        )
    return counts, notes


def percentage_notes(table: Table, names: Sequence[str], counts: Floats, groups: Integers) -> list[str]:
    """A warning of whole numbers that are headed as percentages, or add up as they do."""
    sums = np.bincount(groups + 1, np.nan_to_num(counts))
    sums = sums[sums > 0]
    add_up_so = sums.size > 1 and bool(np.all(np.abs(sums - 100) <= _ROUNDING_OF_A_SUM))
    is_named_as_counts = all(headings.suggests_frequencies(name) for name in names)
    add_up_so |= sums.tolist() == [100]
    if not (any(Sketch(table, name).holds_shares for name in names) or (add_up_so and not is_named_as_counts)):
        return []
    return [
        warning(
            f"The numbers under {labels.listed(names)} may be percentages, but are counted as cases. "
            "If they are percentages, the intervals are wrong: use the counts behind them."
        )
    ]


def successes_in(table: Table, name: str, trials: Floats) -> tuple[Floats, list[str]]:
    """From a column of counts, or of the shares that they are of their trials."""
    sketch = Sketch(table, name)
    out_of_range = f"The percentages in {name!r} must be from 0 to 100."
    if sketch.has_percent_signs and sketch.present.size and not sketch.holds_shares:
        raise InputError(out_of_range, "answer")
    are_fractions = sketch.is_binary and not sketch.is_whole
    if not (sketch.holds_shares or are_fractions):
        return counts_in(table, name, "answer")

    written, notes = table.labels(name, "answer")
    shares = shares_in(written)
    scale = _scale(shares, name, trials)
    if np.any(shares.values > scale) or np.any(shares.values < 0):
        raise InputError(out_of_range, "answer")
    successes = np.round(shares.values / scale * trials)
    notes.append(f"The successes are worked out from the {'percentages' if scale > 1 else 'shares'} in {name!r}.")
    if misfits := _misfits(shares, scale, trials):
        words = f"In {misfits:,} row(s), no whole number of successes gives the share in {name!r}, and the nearest"
        notes.append(warning(f"{words} is taken. The shares may be weighted, or be out of other trials."))
    elif (doubt := np.nanmax(trials) * shares.rounding / scale) >= 1:
        notes.append(warning(f"The shares in {name!r} are rounded, so a row's successes may be {doubt:,.0f} off."))
    return successes, notes


def _scale(shares: Shares, name: str, trials: Floats) -> int:
    """100 for percentages, and 1 for fractions. A workbook keeps fractions under a heading with % too."""
    if shares.have_percent_signs or np.nanmax(shares.values) > 1:
        return 100
    is_headed_so = "%" in name or "perc" in name.casefold() or "pct" in name.casefold()
    return 100 if is_headed_so and not _misfits(shares, 100, trials) else 1


def _misfits(shares: Shares, scale: int, trials: Floats) -> int:
    exact = shares.values / scale * trials
    return int(np.sum(np.abs(np.round(exact) - exact) > shares.rounding / scale * trials + _FLOAT_ERROR))
