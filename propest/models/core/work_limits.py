"""Refuse, before it starts, work that would keep a shared server busy for too long."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from propest._core import limits
from propest._core.errors import InputError

SECONDS_A_MICROSECOND = 1e-6
_ADVICE = "Ask for less, or use the library or the propest command."


@dataclass(frozen=True)
class Work:
    """Estimated seconds of one core, which can be stopped between ``steps`` equal parts, and the setting to blame."""

    seconds: float
    setting: str
    steps: float = 1

    @property
    def has_long_steps(self) -> bool:
        return self.seconds / self.steps > limits.PAGE_UPDATE_SECONDS


class LongWork(Work):
    """Its steps may be longer than an update. Such steps run aside, where they hold up nobody."""


class UnlimitedWork(LongWork):
    """Only the bounds of its settings limit it, since links to all of them have been released."""


# Takes some of the arguments of an output's function, by name, and lists the parts of its work.
Cost = Callable[..., Iterable[Work]]


def check(cost: Cost, argument: Callable[[str], object]) -> list[Work]:
    """The parts, if no step is longer than an update, and all of them together no longer than a study."""
    parts = list(cost(**{name: argument(name) for name in inspect.signature(cost).parameters}))
    for part in parts:
        if not isinstance(part, LongWork):
            check_work(part.seconds / part.steps, part.setting)
    if limited := [part for part in parts if not isinstance(part, UnlimitedWork)]:
        largest = max(limited, key=lambda part: part.seconds)
        check_study(sum(part.seconds for part in limited), largest.setting)
    return parts


def check_work(seconds: float, setting: str) -> None:
    """For work that cannot be stopped halfway."""
    _refuse_beyond(seconds, limits.PAGE_UPDATE_SECONDS, "One update", setting)


def check_study(seconds: float, setting: str) -> None:
    """For work that shows its progress, and can be cancelled."""
    _refuse_beyond(seconds, limits.PAGE_STUDY_SECONDS, "A study", setting)


def check_spent(seconds: float, parts: Iterable[Work]) -> None:
    """End a study whose estimate was far too low."""
    if any(isinstance(part, UnlimitedWork) for part in parts):
        return
    if seconds > limits.PAGE_OVERRUN * limits.PAGE_STUDY_SECONDS:
        raise InputError(
            f"A study on this page has a limit of {limits.PAGE_STUDY_SECONDS:,.0f} s of work, "
            f"and this one was stopped after {seconds:,.0f} s. {_ADVICE}"
        )


def _refuse_beyond(seconds: float, limit: float, what: str, setting: str) -> None:
    if seconds > limit:
        raise InputError(
            f"{what} on this page has a limit of {limit:,.0f} s of work, and this would take about {seconds:,.0f} s. "
            f"{_ADVICE}",
            setting,
        )
