"""The field for each kind of setting. Values travel as the text that a link would hold."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import param

from dashboards.parts.form import Field, Group
from dashboards.parts.text import text, write
from propest._core.errors import InputError
from propest.models.core.model import Model
from propest.models.core.setting_text import ITEM_SEPARATOR, checked_value, from_text, to_text

# A linear slider that reaches this far could not pick out small values.
_LOG_SLIDER_FROM = 500
_ENDS = ("from", "to")


class Control(Group):
    """The fields of one setting, and a refusal right under them."""

    def __init__(self, model: Model, name: str, *fields: Field) -> None:
        self._refusal = text(kind="error")
        self._error = text(kind="error")
        super().__init__(*fields, self._refusal, self._error, style=f"control setting-{name}")
        self.model = model
        self.setting = name
        self.parameter = model.parameter(name)

    def accept(self, typed: str) -> None:
        try:
            value = checked_value(self.parameter, from_text(self.parameter, typed))
        except InputError as error:
            self.complain("")
            write(self._refusal, str(error))
        else:
            write(self._refusal, "")
            self.model.change(self.setting, value)

    def follow(self, show: Callable[[Any], object]) -> None:
        """Call ``show`` with the setting's value, now and at each change."""

        def show_value(*_: object) -> None:
            show(getattr(self.model, self.setting))
            write(self._refusal, "")  # What was refused is no longer in the field.

        show_value()
        self.model.watch(show_value, [self.setting])

    def in_words(self) -> str:
        """The value as the control shows it."""
        shown = [field.properties for field in self.fields if "value" in field.properties]
        words = []
        for properties in shown:
            labels = dict(properties.get("options", ()))
            values = properties["value"] if isinstance(properties["value"], list) else [properties["value"]]
            words += [str(labels.get(value, value)) for value in values if value]
        return ", ".join(words) or "not set"

    def beside(self, other: Field) -> None:
        self.add(other, place=1)
        self.update(style=self.properties["style"] + " beside")

    def shade(self, good: tuple[float, float] | None) -> None:
        """Mark these values on a slider's track."""
        self.fields[0].update(good=good)

    def complain(self, message: str) -> None:
        write(self._error, message)


def entry(kind: str, accept: Callable[[Any], object], **properties: Any) -> Field:
    """A field that goes on showing what was entered, even if that is refused."""

    def receive(value: Any) -> None:
        field.update(value=value)
        accept(value)

    field = Field(kind, receive, **properties)
    return field


def described(parameter: param.Parameter[Any]) -> dict[str, Any]:
    return {"label": parameter.label, "hint": parameter.doc}


def listed(options: Mapping[str, object]) -> list[tuple[str, str]]:
    """From labels that lead to values, the pairs of value and label that a field lists."""
    return [(to_text(value), label) for label, value in options.items()]


def control(model: Model, name: str) -> Control:
    parameter = model.parameter(name)
    if isinstance(parameter, param.ListSelector):
        return _several(Control(model, name))
    if isinstance(parameter, param.Range):
        return _two_ends(Control(model, name))
    if isinstance(parameter, param.Selector):
        return _single(Control(model, name), "select", options=_options(parameter))
    if isinstance(parameter, param.Boolean):
        return _single(Control(model, name), "toggle")
    if isinstance(parameter, param.Number) and parameter.softbounds:
        return _single(Control(model, name), "slider", **_track(parameter))
    return _single(Control(model, name), "line")


def segments(model: Model, name: str) -> Control:
    """A selector whose options are all one click away."""
    return _single(Control(model, name), "segments", options=_options(model.parameter(name)))


def _options(selector: Any) -> list[tuple[str, str]]:
    return listed(selector.names)


def _track(parameter: Any) -> dict[str, Any]:
    start, end = parameter.softbounds
    is_whole = isinstance(parameter, param.Integer)
    step = 1 if is_whole else parameter.step
    return {"start": start, "end": end, "step": step, "log": is_whole and end >= _LOG_SLIDER_FROM}


def _single(made: Control, kind: str, **properties: Any) -> Control:
    field = entry(kind, made.accept, **described(made.parameter), **properties)
    made.add(field, place=0)
    made.follow(lambda value: field.update(value=to_text(value)))
    return made


def _several(made: Control) -> Control:
    def accept(chosen: list[str]) -> None:
        made.accept(ITEM_SEPARATOR.join(chosen))

    field = entry("chips", accept, **described(made.parameter), options=_options(made.parameter))
    made.add(field, place=0)
    made.follow(lambda values: field.update(value=[to_text(value) for value in values]))
    return made


def _two_ends(made: Control) -> Control:
    def accept(_: str) -> None:
        made.accept(ITEM_SEPARATOR.join(end.properties["value"] for end in ends))

    def show(values: tuple[float, float]) -> None:
        for end, value in zip(ends, values, strict=True):
            end.update(value=to_text(value))

    parameter = made.parameter
    slider = partial(entry, "slider", accept, hint=parameter.doc, **_track(parameter))
    ends = [slider(label=f"{parameter.label}, {end}") for end in _ENDS]
    made.add(*ends, place=0)
    made.follow(show)
    return made


def button(label: str, action: Callable[[], object], hint: str = "", style: str = "", visible: bool = True) -> Field:
    return Field("button", lambda _: action(), visible, label=label, hint=hint, style=style)


def switch(label: str, turned: Callable[[bool], object]) -> Field:
    """For what belongs to the look of a view, and is no setting."""
    return entry("toggle", lambda value: turned(value == "true"), label=label, value="false")


def is_on(toggle: Field) -> bool:
    return toggle.properties["value"] == "true"
