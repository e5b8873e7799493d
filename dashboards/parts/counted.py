"""What was counted, as a small table above the answer. The roles of the columns are changed here."""

from collections.abc import Sequence

from dashboards.parts.form import Field, Group
from dashboards.parts.text import text, write
from propest.analyses import Counted

_FIGURES = 3


class CountedTable(Group):
    def __init__(self, roles: Sequence[Field]) -> None:
        self._headings = [text(kind="note") for _ in range(_FIGURES)]
        self._figures = [text(kind="figure") for _ in range(_FIGURES)]
        cells = [Group(*cell, style="fact") for cell in zip(self._headings, self._figures, strict=True)]
        self._facts = Group(*cells, style="facts")
        super().__init__(Group(*roles, style="roles"), self._facts, style="counted", label="What was counted")

    def show(self, counted: Counted | None) -> None:
        self._facts.update(visible=counted is not None)
        if counted is None:
            return
        for place, (heading, words) in enumerate(counted.figures().items()):
            write(self._headings[place], heading)
            write(self._figures[place], words)
