"""What an analysis counted, which every result carries."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from propest._core import wording
from propest._core.notes import remarks_in, warnings_in
from propest._core.pickling import Picklable


class LeftOut(NamedTuple):
    """So many of a ``unit``, such as "row" or "case", and the words that follow them: 3 cases "with no answer"."""

    number: int
    unit: str
    why: str

    def __str__(self) -> str:
        return f"{wording.counted(self.number, self.unit)} {self.why}"


def left_out(*parts: LeftOut) -> tuple[LeftOut, ...]:
    """Those of which there are any."""
    return tuple(part for part in parts if part.number)


@dataclass(frozen=True, kw_only=True, repr=False)
class Counted(Picklable):
    """How a table's rows became the cases behind a result.

    Attributes
    ----------
    rows : int
        The rows of data that were read.
    cases : int
        What the result rests on. ``unit`` is its name: "case", "pair" or "point".
    columns : dict
        The column that has each role, by the role's name in words.
    success : str
        What counts as a success, in words. It is empty for a result that counts none.
    left_out : tuple
        Each has ``number``, ``unit`` and ``why``.
    design : str
        The clusters, the strata and the sum of the weights of the cases, in words. It is empty for plain data.
    """

    rows: int
    cases: int
    unit: str = "case"
    columns: Mapping[str, str] = field(default_factory=dict)
    success: str = ""
    left_out: tuple[LeftOut, ...] = ()
    design: str = ""

    def figures(self) -> dict[str, str]:
        """The rows read, the cases counted and what was left out, each under its heading."""
        return {
            "Rows read": f"{self.rows:,}",
            f"{self.unit.capitalize()}s counted": f"{self.cases:,} {self.design}".rstrip(),
            "Left out": "; ".join(map(str, self.left_out)) or "nothing",
        }

    def facts(self) -> dict[str, str]:
        """The roles, and then the figures."""
        success = {"Counts as a success": self.success} if self.success else {}
        return {**self.columns, **success, **self.figures()}

    def to_frame(self) -> pd.DataFrame:
        """A row for each fact."""
        return pd.DataFrame(self.facts().items(), columns=["what", "counted"])

    def __repr__(self) -> str:
        return " ".join(f"{heading}: {words}." for heading, words in self.facts().items())


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Analysis(Picklable):
    """What the result of every analysis has. Printed, it gives its warnings before its answer.

    Attributes
    ----------
    counted : Counted
    notes : tuple of str
        What a reader should know. ``warnings`` has those that may make the answer wrong.
    """

    counted: Counted
    notes: tuple[str, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(warnings_in(self.notes))

    def _answer(self) -> str:
        """The result itself, as `repr` shows it."""
        raise NotImplementedError

    def __repr__(self) -> str:
        before = _marked("Warning", self.warnings)
        after = _marked("Note", remarks_in(self.notes))
        return "\n".join([repr(self.counted), *before, self._answer(), *after])


def _marked(mark: str, notes: Iterable[str]) -> list[str]:
    return [f"{mark}: {note}" for note in notes]
