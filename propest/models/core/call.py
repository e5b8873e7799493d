"""One computation of an output, which is done at most once however many ask for it."""

import inspect
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic

from propest._core.errors import InputError
from propest._core.progress import Progress, Result
from propest.models.core import work_limits
from propest.models.core.aside import Aside
from propest.models.core.work_limits import Cost, Work


@dataclass(frozen=True)
class Reached(Generic[Result]):
    """How far a call has come: its latest step, if any, or why it has no result."""

    latest: Progress[Result] | None = None
    error: InputError | None = None
    ended: bool = False


class Call(Generic[Result]):
    """A function with its arguments, some of which are the results of other calls.

    It knows no model, so visitors can share it, and any thread may advance it. Long work that nobody advances
    rests where it is. A refusal is kept like a result, so a file that cannot be read is read only once.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        cost: Cost | None,
        settings: Mapping[str, object],
        upstream: Mapping[str, "Call[Any]"],
        is_optional: bool = False,
    ) -> None:
        self.is_optional = is_optional
        self.upstream = upstream
        self.reached: Reached[Result] = Reached()
        self.seconds = 0.0
        self._function = function
        self._cost = cost
        self._settings = settings
        self._steps: Iterator[Progress[Result]] | None = None
        self._core_seconds = 0.0
        self._lock = threading.Lock()
        self._admitted: list[Work] | None = None
        self._aside = Aside()

    def result(self) -> Result:
        """Finish the work here and now."""
        reached = self.reached
        while not reached.ended:
            reached = self._advance_here(reached, threading.Event(), seconds=0.0)
        if reached.error is not None:
            raise _without_traceback(reached.error)
        assert reached.latest is not None
        return reached.latest.result

    def _as_argument(self) -> Result | InputError:
        try:
            return self.result()
        except InputError as error:
            if self.is_optional:
                return _without_traceback(error)
            raise

    def advance(self, seen: Reached[Result], stop: threading.Event, seconds: float) -> Reached[Result]:
        """Work for about this long, unless somebody else has meanwhile come further than ``seen``.

        A step that is longer than an update goes on aside, and a later call finds what it has reached.
        """
        if not any(part.has_long_steps for part in self._all_work()):
            return self._advance_here(seen, stop, seconds)
        if not (self._has_news(seen) or stop.is_set()):
            self._aside.attend(partial(self._advance_here, seen, threading.Event(), seconds), seconds)
        return self.reached

    def _has_news(self, seen: Reached[Result]) -> bool:
        reached = self.reached
        return reached.ended or (reached.latest is not None and reached is not seen)

    def _advance_here(self, seen: Reached[Result], stop: threading.Event, seconds: float) -> Reached[Result]:
        with self._lock:
            if self._has_news(seen):
                return self.reached
            start = time.monotonic()
            try:
                self._work_until(start + seconds, stop)
            except InputError as error:
                self._steps = None
                self.reached = Reached(error=_without_traceback(error), ended=True)
            except BaseException:  # A fault or an interruption says nothing of the settings, so it is not kept.
                self._steps = None
                self.reached = Reached()
                raise
            self.seconds += time.monotonic() - start
            return self.reached

    def _work_until(self, deadline: float, stop: threading.Event) -> None:
        if self._steps is None:
            self._steps = self._all_steps()
        while not stop.is_set():
            start = time.thread_time()
            step = next(self._steps, None)
            self._core_seconds += time.thread_time() - start
            if step is None:
                self.reached = Reached(self.reached.latest, ended=True)
                return
            self.reached = Reached(step)
            if step.done < 1:
                work_limits.check_spent(self._core_seconds, self._all_work())
                if time.monotonic() >= deadline:
                    return

    def _all_steps(self) -> Iterator[Progress[Result]]:
        """Every output's work starts here, so this is where its cost is held against the limits."""
        arguments = {name: self._argument(name) for name in (*self._settings, *self.upstream)}
        self._own_work()
        if inspect.isgeneratorfunction(self._function):
            return self._function(**arguments)
        return iter([Progress(1.0, self._function(**arguments))])

    def _argument(self, name: str) -> object:
        return self.upstream[name]._as_argument() if name in self.upstream else self._settings[name]

    def _own_work(self) -> list[Work]:
        """It is estimated once, and refused if it is too much."""
        if self._admitted is None:
            self._admitted = [] if self._cost is None else work_limits.check(self._cost, self._argument)
        return self._admitted

    def _all_work(self) -> list[Work]:
        """That of the calls upstream is done within this one's steps. What is refused takes no time."""
        parts = [part for call in self.upstream.values() for part in call._all_work()]
        with suppress(InputError):
            parts += self._own_work()
        return parts


def _without_traceback(error: InputError) -> InputError:
    """A traceback would keep the data of every frame alive."""
    return InputError(str(error), error.argument)
