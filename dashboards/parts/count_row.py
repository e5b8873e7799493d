"""Counts in boxes side by side, such as “12 of 80”, which take effect while they are typed."""

from dashboards.parts.controls import Control, described, entry
from dashboards.parts.form import Group
from dashboards.parts.text import text
from propest._core.errors import InputError
from propest.models.core.model import Model
from propest.models.core.setting_text import checked_value, from_text, to_text


class _CountBox(Control):
    """It only holds what is typed. Its row decides when that counts, and has the room for its ``messages``."""

    def __init__(self, model: Model, name: str) -> None:
        super().__init__(model, name)
        self.messages, self.fields = self.fields, []
        self.box = entry("count", lambda _: None, **described(self.parameter))
        self.add(self.box)
        self.follow(lambda value: self.box.update(value=to_text(value)))

    @property
    def typed(self) -> str:
        return str(self.box.properties["value"])

    def count(self) -> int:
        return int(checked_value(self.parameter, from_text(self.parameter, self.typed)))


class CountRow(Group):
    """Two counts. With ``out_of``, the first is a part of the second."""

    def __init__(self, model: Model, first: str, second: str, out_of: bool = True) -> None:
        self._model = model
        self._out_of = out_of
        self._boxes = left, right = _CountBox(model, first), _CountBox(model, second)
        between = text("of" if out_of else "", "between")
        super().__init__(left, between, right, *left.messages, *right.messages, kind="counts", receive=self._settle)

    @property
    def is_shown(self) -> bool:
        return any(box.is_shown for box in self._boxes)

    def focus(self) -> None:
        """Put the cursor in the first box, with its text selected."""
        first = self._boxes[0].box
        first.update(focused=first.properties.get("focused", 0) + 1)

    def _settle(self, is_finished: bool) -> None:
        """On the way to “120 of 1,800” come “120 of 1” and “120 of 1,8”, which are no mistakes yet."""
        try:
            counts = {box.setting: box.count() for box in self._boxes}
        except InputError:
            counts = {}
        values = list(counts.values())
        is_sound = bool(values) and not (self._out_of and values[0] > values[1])
        if not (is_sound or is_finished):
            return
        self._model.update(counts)
        for box in self._boxes:
            box.accept(box.typed)
