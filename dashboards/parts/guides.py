"""“How to read this”: a few sentences for each view, its formula, and its place in the paper."""

from dashboards.parts.controls import button
from dashboards.parts.form import Group
from dashboards.parts.text import text, write
from propest.models.core.view import Guide


class GuideCard(Group):
    """Once ``opener`` has opened it, it stays open from view to view."""

    def __init__(self) -> None:
        self._words = text()
        self._formula = text(kind="formula")
        self._source = text(kind="note")
        super().__init__(self._words, self._formula, self._source, style="card guide", visible=False)
        self.opener = button("How to read this", self._toggle, style="quiet opener")
        self.opener.update(expanded=False)

    def show(self, guide: Guide) -> None:
        write(self._words, guide.text)
        write(self._formula, guide.formula)
        write(self._source, guide.source)

    def _toggle(self) -> None:
        self.update(visible=not self.visible)
        self.opener.update(expanded=self.visible)
