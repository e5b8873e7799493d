"""What the models of all pages share."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, ClassVar

import param

from propest.models.core.output import Output
from propest.models.core.scheduler import InlineScheduler, Scheduler

# The precedence of a parameter that holds a visitor's data or passing state, and stays out of links.
UNLINKED = -1


class Model(param.Parameterized):
    """Settings are parameters; results are `Output` attributes."""

    # Each page defines this setting, with its own views as the options.
    view: param.Parameter[str]
    # What belongs to the last picture, and goes when a link brings another.
    passing: tuple[str, ...] = ()
    # The settings that may stand for a library argument of another name.
    settings_for: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "bounds": ("low",),
        "classes": ("first",),
        "method": ("more_methods",),
        "p": ("probabilities",),
        "pdf": ("probabilities", "more_pdfs"),
        "trials": ("most_trials", "sizes"),
    }

    hidden = param.Boolean(False, precedence=UNLINKED, doc="While the visitor is on another page, all work rests.")

    def __init__(self, scheduler: Scheduler | None = None, **settings: Any) -> None:
        super().__init__(**settings)
        # The shell puts its own here, so that one page can send settings to another.
        self.follow_link: Callable[[dict[str, str]], None] = lambda _: None
        self.scheduler: Scheduler = scheduler or InlineScheduler()

    def change(self, name: str, value: Any) -> None:
        """Set one setting as a visitor does, together with whatever must move with it."""
        setattr(self, name, value)

    @staticmethod
    def implied(values: dict[str, Any]) -> dict[str, Any]:
        """What a hand-written link that gives these values means by the ones that it leaves out."""
        return {}

    def update_and_reset(self, values: Mapping[str, object], stale: Iterable[str]) -> None:
        """Set these values, and put the other stale settings back to their defaults, as one change."""
        defaults = {name: self.param[name].default for name in stale}
        self.param.update(**{**defaults, **values})

    def holds_private(self, names: Iterable[str]) -> bool:
        """Whether any of these settings holds something that no link could have given, such as a visitor's file."""
        unlinked = [name for name in names if self.param[name].precedence == UNLINKED]
        return any(getattr(self, name) != self.param[name].default for name in unlinked)

    def settings_named(self, argument: str) -> list[str]:
        """The settings that may stand for an argument, with the likeliest first."""
        return [name for name in (*self.settings_for.get(argument, ()), argument) if name in self.param]

    def outputs(self) -> Iterator[Output[object]]:
        return (value for value in vars(self).values() if isinstance(value, Output))

    def close(self) -> None:
        """Stop all work, as when the visitor has left."""
        for output in self.outputs():
            output.close()
