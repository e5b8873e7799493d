"""A page's model: its parts, reached by one set of names, as in a link."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import param

from propest.models.core.output import Output
from propest.models.core.part import UNLINKED, Part, Values
from propest.models.core.scheduler import InlineScheduler, Scheduler
from propest.models.core.view import View

Kind = TypeVar("Kind", bound=Part)


class _Sight(Part):
    view: param.Parameter[str] = param.Selector()
    hidden = param.Boolean(False, precedence=UNLINKED, doc="While the visitor is on another page, all work rests.")

    def __init__(self, model: "Model") -> None:
        super().__init__(model)
        self.param.view.objects = {each.title: each.key for each in model.view_types}
        self.view = self.param.view.default = model.view_types[0].key


class Model:
    """A subclass only lists what its views share, and the views in the order of their tabs.

    A part's settings and outputs are attributes of the model too, as in ``model.trials = 40``. Source code reaches
    them by `part`, which a type checker can follow.
    """

    shared_types: ClassVar[tuple[type[Part], ...]] = ()
    view_types: ClassVar[tuple[type[View], ...]]

    view: str
    hidden: bool

    def __init__(self, scheduler: Scheduler | None = None, **given: object) -> None:
        self.scheduler: Scheduler = scheduler or InlineScheduler()
        # The shell puts its own here, so that one page can send settings to another.
        self.follow_link: Callable[[dict[str, str]], None] = lambda _: None
        self.parts: list[Part] = []
        # The part that owns each setting.
        self.settings: dict[str, Part] = {}
        self.shared = [_Sight(self), *(kind(self) for kind in self.shared_types)]
        self.views = {kind.key: kind(self) for kind in self.view_types}
        self.update(self.implied(given) | given)

    def join(self, part: Part) -> None:
        # Param gives every object a `name`, which is no setting.
        names = [name for name in part.param if name != "name"]
        if taken := self.settings.keys() & names:
            raise ValueError(f"{type(part).__name__} repeats the page's settings {sorted(taken)}.")
        self.parts.append(part)
        self.settings |= dict.fromkeys(names, part)

    def part(self, kind: type[Kind]) -> Kind:
        return next(each for each in self.parts if isinstance(each, kind))

    def parameter(self, name: str) -> param.Parameter[Any]:
        return self.settings[name].param[name]

    def defaults(self, names: Iterable[str]) -> Values:
        return {name: self.parameter(name).default for name in names}

    def watch(self, notice: Callable[..., object], names: Iterable[str]) -> None:
        """After an `update`, ``notice`` is called once for each part in which one of these settings has changed."""
        for part, own in self._by_part(names).items():
            part.param.watch(notice, own)

    def update(self, values: Mapping[str, object]) -> None:
        """Set all these values before anything reacts."""
        by_part = self._by_part(values)
        with ExitStack() as batches:
            for part in reversed(self.parts):  # So that they react in the order in which they are listed.
                if part in by_part:
                    batches.enter_context(param.parameterized.batch_call_watchers(part))
            for name, value in values.items():
                setattr(self.settings[name], name, value)

    def change(self, name: str, value: object) -> None:
        """Set one setting as a visitor does."""
        self.update(self.following(name, value))

    def following(self, name: str, value: object) -> Values:
        """This setting, and whatever must move with it."""
        values = self.defaults(stale for part in self.parts for stale in part.resets.get(name, ()))
        values[name] = value
        for part in self.parts:
            values |= part.along_with(name, value)
        return values

    def implied(self, values: Values) -> Values:
        implied: Values = {}
        for part in self.parts:
            implied |= part.implied(implied | values)
        return implied

    def unused_settings(self) -> set[str]:
        return {name for part in (*self.shared, self.views[self.view]) for name in part.unused()}

    def awaited_settings(self) -> set[str]:
        return {name for part in (*self.shared, self.views[self.view]) for name in part.awaited()}

    def setting_for(self, argument: str, among: Collection[str]) -> str | None:
        """The setting in use that a library's argument of this name came from."""
        renamed = [name for part in self.parts for name in part.settings_for.get(argument, ())]
        candidates = [name for name in (*renamed, argument) if name in among]
        unused = self.unused_settings() if len(candidates) > 1 else set()
        return min(candidates, key=lambda name: name in unused, default=None)

    def holds_private(self, names: Iterable[str]) -> bool:
        """Whether any of these settings holds something that no link could have given, such as a visitor's file."""
        unlinked = [name for name in names if self.parameter(name).precedence == UNLINKED]
        return any(getattr(self, name) != default for name, default in self.defaults(unlinked).items())

    def close(self) -> None:
        """Stop all work, as when the visitor has left."""
        for part in self.parts:
            for output in outputs_of(part):
                output.close()

    def _by_part(self, names: Iterable[str]) -> dict[Part, list[str]]:
        by_part: dict[Part, list[str]] = {}
        for name in dict.fromkeys(names):
            by_part.setdefault(self.settings[name], []).append(name)
        return by_part

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            if name in vars(self).get("settings", ()):
                return getattr(self.settings[name], name)
            for part in vars(self).get("parts", ()):
                if name != "output" and isinstance(vars(part).get(name), Output):
                    return getattr(part, name)
            raise AttributeError(f"No part of {type(self).__name__} has a setting or an output {name!r}.")

        def __setattr__(self, name: str, value: object) -> None:
            if name in vars(self).get("settings", ()):
                setattr(self.settings[name], name, value)
            else:
                super().__setattr__(name, value)


def outputs_of(part: Part) -> Iterator[Output[object]]:
    return (value for value in vars(part).values() if isinstance(value, Output))
