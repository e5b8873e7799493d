"""Many controls and texts as one Panel component, drawn by ``form.js``.

A widget of its own for each control costs the server about 10 ms and 100 kB for every visitor, and the browser a
React root. A `Field` is a few entries in a dictionary.
"""

import itertools
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

import panel as pn
import param
from panel.io.state import set_curdoc
from panel.viewable import Viewable, Viewer

from propest._core.resources import ASSETS

_STYLESHEET = (ASSETS / "web" / "controls.css").read_text(encoding="utf-8")
_NUMBERS = itertools.count()


class Field:
    """One thing in a form. ``kind`` names its maker in the script, which is given the ``properties``.

    ``receive`` is called with whatever the browser sends for this field.
    """

    def __init__(
        self, kind: str, receive: Callable[[Any], object] | None = None, visible: bool = True, **properties: Any
    ) -> None:
        self.id = f"field{next(_NUMBERS)}"
        self.kind = kind
        self.receive = receive
        self.visible = visible
        self.properties = properties
        self.parent: Field | Form | None = None
        # A lesson knows a button by this, whatever it says meanwhile.
        self.first_label: str = properties.get("label", "")
        self.on_update: Callable[[], object] | None = None
        # The number of the visitor's latest edit, by which the browser tells a stale value from a fresh one.
        self.edit = 0

    def update(self, **changes: Any) -> None:
        visible = changes.pop("visible", self.visible)
        properties = self.properties | changes
        if (visible, properties) != (self.visible, self.properties):
            self.visible = visible
            self.properties = properties
            self.refresh()
            if self.on_update is not None:
                self.on_update()

    def refresh(self) -> None:
        if self.parent is not None:
            self.parent.refresh()

    def send(self, value: object) -> None:
        """Once, unlike the ``properties``, which travel with each change of the form."""
        self.pass_on({"id": self.id, "value": value})

    def pass_on(self, message: dict[str, object]) -> None:
        if self.parent is not None:
            self.parent.pass_on(message)

    @property
    def is_shown(self) -> bool:
        return self.visible

    def describe(self) -> dict[str, object]:
        return {"id": self.id, "kind": self.kind, "edit": self.edit, **self.properties}

    def walk(self) -> "Iterator[Field]":
        yield self


class Group(Field):
    """Fields that come and go together. It takes no room while none of them is shown."""

    def __init__(self, *fields: Field, kind: str = "group", **properties: Any) -> None:
        super().__init__(kind, **properties)
        self.fields: list[Field] = []
        self.add(*fields)

    def add(self, *fields: Field, place: int | None = None) -> None:
        for field in fields:
            field.parent = self
        start = len(self.fields) if place is None else place
        self.fields[start:start] = fields
        self.refresh()

    @property
    def is_shown(self) -> bool:
        return self.visible and any(field.is_shown for field in self.fields)

    def describe(self) -> dict[str, object]:
        return super().describe() | {"fields": [field.describe() for field in self.fields if field.is_shown]}

    def walk(self) -> Iterator[Field]:
        yield self
        for field in self.fields:
            yield from field.walk()


class Fold(Group):
    """Fields that are folded away under a title."""

    def __init__(self, title: str, fields: Sequence[Field]) -> None:
        super().__init__(*fields, kind="fold", label=title, unfolded=0)

    def unfold(self) -> None:
        self.update(unfolded=self.properties["unfolded"] + 1)


class Form(pn.custom.JSComponent):
    described = param.String(doc="The fields that are shown, as JSON.")

    _bundle = Path(__file__).with_name("form.js")

    def __init__(self, *fields: Field, **layout: object) -> None:
        self._fields = Group(*fields)
        self._is_held = False
        layout = {"sizing_mode": "stretch_width", "margin": 0, "css_classes": ["fields"]} | layout
        super().__init__(described=self._describe(), stylesheets=[_STYLESHEET], **layout)
        self._fields.parent = self

    def refresh(self) -> None:
        if not self._is_held:
            self.described = self._describe()

    @contextmanager
    def held(self) -> Iterator[None]:
        """Send many changes as one."""
        was_held = self._is_held
        self._is_held = True
        try:
            yield
        finally:
            self._is_held = was_held
            self.refresh()

    def pass_on(self, message: dict[str, object]) -> None:
        self._send_msg(message)

    def walk(self) -> Iterator[Field]:
        return self._fields.walk()

    def paragraphs(self) -> Iterator[tuple[str, str]]:
        """The kind and the words of each text that is shown."""
        return _paragraphs(self._fields)

    def _describe(self) -> str:
        return json.dumps(self._fields.describe()["fields"], ensure_ascii=False, separators=(",", ":"))

    def _update_properties(self, *events: param.parameterized.Event, doc: object) -> dict[str, object]:
        """Without building the theme's stylesheets anew, which costs a fifth of a slider's move."""
        return self._process_param_change({event.name: event.new for event in events})

    def _process_bokeh_event(self, doc: object, event: object) -> None:
        """Without Panel's global busy flag, which nothing here shows, and which costs a tenth of a slider's move."""
        with set_curdoc(doc):
            self._process_event(event)

    def _handle_msg(self, message: dict[str, Any]) -> None:
        field = next((each for each in self._fields.walk() if each.id == message["id"]), None)
        if field is None or field.receive is None:
            return
        with pn.io.hold(), self.held():
            field.edit = int(message["edit"])
            field.receive(message["value"])


def _paragraphs(field: Field) -> Iterator[tuple[str, str]]:
    if field.kind == "text":
        yield field.properties["style"], field.properties["text"]
    for inner in field.fields if isinstance(field, Group) else ():
        if inner.is_shown:
            yield from _paragraphs(inner)


Part: TypeAlias = Field | Viewable | Viewer


def column(*parts: Part, **layout: object) -> pn.Column:
    """Parts one above another. Fields that follow each other share a form."""
    stacked: list[Viewable | Viewer] = []
    for are_fields, run in itertools.groupby(parts, lambda part: isinstance(part, Field)):
        neighbours: list[Any] = list(run)
        stacked += [Form(*neighbours)] if are_fields else neighbours
    return pn.Column(*stacked, **{"sizing_mode": "stretch_width"} | layout)
