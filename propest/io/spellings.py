"""A column as its distinct cells, so that each is judged once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core.notes import warning
from propest.io.bulk import Alike

Cell = str | float


@dataclass(frozen=True, eq=False)
class Spellings:
    """A column's distinct cells, and each row's place among them: −1 if it is empty, or read in ``bulk``."""

    name: str
    distinct: list[Cell]
    codes: np.ndarray
    bulk: Sequence[Alike] = ()

    def where(self, holds: Callable[[str], object]) -> np.ndarray:
        return np.array([isinstance(cell, str) and bool(holds(cell)) for cell in self.distinct], dtype=bool)

    def count(self, chosen: np.ndarray) -> int:
        return int(np.append(chosen, False)[self.codes].sum()) if chosen.any() else 0

    def examples(self, chosen: np.ndarray, most: int = 3) -> list[str]:
        return list(dict.fromkeys(label_of(self.distinct[place])[:40] for place in np.flatnonzero(chosen)[:most]))

    def note(self, chosen: np.ndarray, remark: str, most: int = 3) -> tuple[str, ...]:
        quoted = ", ".join(map(repr, self.examples(chosen, most)))
        return (f"{self.count(chosen):,} cell(s) of {self.name!r} ({quoted}) {remark}.",) if quoted else ()

    def warning(self, chosen: np.ndarray, remark: str, kind: str, most: int = 3) -> tuple[str, ...]:
        return tuple(warning(note, kind) for note in self.note(chosen, remark, most))

    def in_rows(self, converted: pd.Series) -> pd.Series:
        return pd.Series(converted.array.take(self.codes, allow_fill=True), dtype=converted.dtype, copy=False)


def spellings_of(cells: pd.Series, name: str, bulk: Sequence[Alike] = ()) -> Spellings:
    single = np.ones(len(cells), dtype=bool)
    for group in bulk:
        single[group.rows] = False
    codes = np.full(len(cells), -1)
    codes[single], distinct = pd.factorize(cells[single] if bulk else cells)
    return Spellings(name, [cell.strip() if isinstance(cell, str) else cell for cell in distinct.tolist()], codes, bulk)


def label_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(float(cell)).removesuffix(".0")
