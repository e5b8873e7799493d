"""A result that follows a model's settings."""

import inspect
import logging
import threading
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from enum import Enum, auto
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

import param

from propest._core.errors import InputError
from propest._core.progress import Progress, Result
from propest.models.core.call import Call, Reached
from propest.models.core.openings import OPENINGS
from propest.models.core.page_words import in_page_words
from propest.models.core.work_limits import Cost

if TYPE_CHECKING:
    from propest.models.core.model import Model

log = logging.getLogger(__name__)

# Covariant, so that a view of any `Report` accepts the output of a particular one.
Value = TypeVar("Value", covariant=True)


class State(Enum):
    """Where an output stands with the settings as they are now."""

    DUE = auto()  # It starts as soon as it is in sight.
    WORKING = auto()
    STOPPING = auto()  # It is due again once the step that is under way has ended.
    CANCELLING = auto()
    CANCELLED = auto()
    DONE = auto()  # It has a result or an error.
    CLOSED = auto()


# Where each state with a step under way leads when that step ends.
_AFTER_WORK = {State.WORKING: State.DONE, State.STOPPING: State.DUE, State.CANCELLING: State.CANCELLED}


class Output(param.Parameterized, Generic[Value]):
    """Calls a function with the settings, and the other outputs, that its parameters name.

    A generator function is long work that yields `Progress`. Only one call is ever under way, so results
    arrive in order; changes that come in meanwhile are served by one more call. Work that nobody sees rests,
    and goes on when it is shown again.

    ``cost`` estimates the work, so that too much is refused. ``button_in`` names the view whose button starts this
    output: it works only while that view is open, and once cancelled or refused it waits for the button.
    ``more_settings`` go to the function's ``**`` parameter. If an ``optional`` output is refused, those that
    follow it get its error in place of its result.
    """

    result: "param.Parameter[Value | None]" = param.Parameter(doc="The last good result, which may be partial.")
    error: "param.Parameter[InputError | None]" = param.Parameter(doc="Why the current settings have no result.")
    progress: "param.Parameter[float | None]" = param.Parameter(doc="None when idle, else the share that is done.")
    state: "param.Parameter[State]" = param.Parameter(State.DUE)
    active = param.Boolean(False, doc="Whether to follow the settings. What nobody sees is not computed.")

    @overload
    def __init__(
        self,
        model: "Model",
        function: Callable[..., Iterator[Progress[Value]]],
        cost: Cost | None = ...,
        button_in: str | None = ...,
        more_settings: Sequence[str] = ...,
        optional: bool = ...,
    ) -> None: ...

    @overload
    def __init__(
        self,
        model: "Model",
        function: Callable[..., Value],
        cost: Cost | None = ...,
        button_in: str | None = ...,
        more_settings: Sequence[str] = ...,
        optional: bool = ...,
    ) -> None: ...

    def __init__(
        self,
        model: "Model",
        function: Callable[..., Any],
        cost: Cost | None = None,
        button_in: str | None = None,
        more_settings: Sequence[str] = (),
        optional: bool = False,
    ) -> None:
        super().__init__()
        self._model = model
        self._function = function
        self._cost = cost
        self._button_in = button_in
        self._is_optional = optional
        self.is_long = inspect.isgeneratorfunction(function)
        self.started = 0.0

        parameters = inspect.signature(function).parameters.values()
        named = [each.name for each in parameters if each.kind != each.VAR_KEYWORD]
        inputs = {name: getattr(model, name) for name in (*named, *more_settings)}
        self._upstream: dict[str, Output[object]] = {
            name: value for name, value in inputs.items() if isinstance(value, Output)
        }
        self._own_settings = [name for name in inputs if name not in self._upstream]
        inherited = [name for output in self._upstream.values() for name in output.settings]
        self.settings: list[str] = list(dict.fromkeys(self._own_settings + inherited))

        # The values of the settings that `state` speaks of.
        self._latest = self._values()
        self._planned: tuple[list[object], Call[Value]] | None = None
        self._is_result_current = False
        # Until the first picture has settled, visitors with the same settings share its call under this key.
        self._is_opening = True
        self._shared_as: Hashable | None = None
        # It tells the thread that works on a call that the state is no longer WORKING.
        self._stop = threading.Event()

        model.watch(self._on_change, self.settings)
        model.watch(self._on_show_or_hide, ["hidden", "view"] if button_in else ["hidden"])
        self.param.watch(self._on_show_or_hide, "active")

    @property
    def cancelled(self) -> bool:
        return self.state in (State.CANCELLING, State.CANCELLED)

    @property
    def is_outdated(self) -> bool:
        """Whether the result belongs to other settings than the present ones."""
        return self.result is not None and (self.error is not None or not self._is_result_current)

    def current_result(self) -> Value:
        """The result of the settings as they stand, for a download. It may be partial."""
        if self.error is not None:
            raise InputError("These settings have no result to save.")
        if self.result is None or self.is_outdated:
            raise InputError("The result of these settings is not there yet.")
        return self.result

    def compute(self) -> Value:
        """The finished result for the current settings, computed here and now."""
        return self._plan().result()

    def in_page_words(self, message: str, argument: str | None = None) -> str:
        """With each argument named as its control is."""

        def label_of(name: str) -> str | None:
            setting = self._model.setting_for(name, self.settings)
            return self._model.parameter(setting).label if setting else None

        return in_page_words(message, argument, label_of)

    def cancel(self) -> None:
        """Stop after the step that is under way, and keep the partial result."""
        if self.state in _AFTER_WORK:
            self._enter(State.CANCELLING, progress=None)

    def restart(self) -> None:
        """Work towards the current settings. Cancelled work is taken up where it stopped."""
        if self.state in _AFTER_WORK:
            self._enter(State.STOPPING)
        elif self.state is not State.CLOSED:
            self._enter(State.DUE)
            self._start()

    def run(self) -> None:
        """Start an output that has a button."""
        self.restart()
        self.active = True

    def close(self) -> None:
        """Stop for good. The views are not told, since their document may be gone."""
        self._planned = None
        with param.parameterized.discard_events(self):
            self._enter(State.CLOSED, active=False, progress=None)

    def _enter(self, state: State, **changes: object) -> None:
        if state is State.WORKING:
            self._stop = threading.Event()
        else:
            self._stop.set()
        self.param.update(state=state, **changes)

    def _values(self) -> list[object]:
        owners = self._model.settings
        return [_snapshot(getattr(owners[name], name)) for name in self.settings]

    def _plan(self) -> Call[Value]:
        """Capture the settings now, for a call that may run later on another thread."""
        values = self._values()
        if self._planned is None or self._planned[0] != values:
            own = {name: _snapshot(getattr(self._model, name)) for name in self._own_settings}
            upstream = {name: output._plan() for name, output in self._upstream.items()}
            self._planned = values, Call(self._function, self._cost, own, upstream, self._is_optional)
        return self._planned[1]

    def _opening_key(self) -> Hashable | None:
        """What all visitors who open this picture have in common; None if it is no opening, or needs private data."""
        if not self._is_opening or self._model.holds_private(self.settings):
            return None
        return type(self._model).__name__, self._function, repr(self._values())

    def _adopt(self, call: Call[Any]) -> None:
        """Take another visitor's call with all that led to it, so that the next change costs no more than usual."""
        self._planned = self._values(), call
        for name, output in self._upstream.items():
            output._adopt(call.upstream[name])

    @property
    def _is_seen(self) -> bool:
        in_open_view = self._button_in is None or self._button_in == self._model.view
        return self.active and in_open_view and not self._model.hidden

    def _on_change(self, *_: object) -> None:
        values = self._values()
        if values == self._latest:  # One update can reach an output through several parts.
            return
        self._latest = values
        self._is_result_current = False
        if self._planned is not None and self._planned[0] != values:
            self._planned = None  # It may hold the tables of an earlier file.
        was_refused = self.state is State.DONE and self.error is not None
        if self._button_in and (self.cancelled or was_refused):
            self.param.update(active=False, error=None)
        self.restart()

    def _on_show_or_hide(self, *_: object) -> None:
        if self._is_seen:
            self._start()
        elif self.state is State.WORKING and self.is_long:
            self._enter(State.STOPPING)

    def _start(self) -> None:
        if self.state is not State.DUE or not self._is_seen:
            return
        self._latest = self._values()
        call = self._plan()
        self._shared_as = self._opening_key()
        if self._shared_as is not None:
            call = OPENINGS.share(self._shared_as, call)
            self._adopt(call)

        self.started = time.monotonic() - call.seconds
        if self._is_opening and call.reached.ended:
            self._enter(State.WORKING)
            self._report(call, self._latest, call.reached)  # At once, so that the page is sent with its picture.
            return
        self._enter(State.WORKING, progress=0.0, error=None if self._button_in else self.error)
        # A slider's work mostly ends within its first stretch, which is therefore neither queued nor broken off.
        self._schedule(call, Reached(), threading.Event(), heavy=False)

    def _schedule(self, call: Call[Value], seen: Reached[Value], stop: threading.Event, heavy: bool) -> None:
        scheduler = self._model.scheduler
        work = partial(_attempt, call, seen, stop, scheduler.stretch_seconds, self._shared_as)
        scheduler(work, partial(self._report, call, self._latest), heavy=heavy)

    def _report(self, call: Call[Value], values: list[object], reached: Reached[Value]) -> None:
        if self.state is State.CLOSED:
            return
        try:
            self._show(reached, is_current=values == self._values())
        except BaseException:  # A view that fails must not leave the output busy for ever.
            self._settle()
            raise
        if self.state is State.WORKING and not reached.ended:
            self._schedule(call, reached, self._stop, heavy=True)
        else:
            self._settle()

    def _show(self, reached: Reached[Value], is_current: bool) -> None:
        # A button's result moves settings, so it must not arrive once the visitor has turned to something else.
        if self._button_in and self.state is not State.WORKING:
            return
        if (error := reached.error) is not None:
            if is_current:
                self.error = InputError(self.in_page_words(str(error), error.argument), error.argument)
            return
        # During a drag every result is outdated on arrival. A whole one is still worth showing; a part is not.
        if reached.latest is not None and (reached.ended or is_current):
            goes_on = not (reached.ended or self.cancelled)
            progress = reached.latest.done if goes_on else self.progress
            self._is_result_current = is_current
            self.param.update(result=reached.latest.result, error=None, progress=progress)

    def _settle(self) -> None:
        following = _AFTER_WORK.get(self.state, self.state)
        # A result may move settings, as when sliders follow a suggestion. The opening lasts until they have settled.
        self._is_opening = self._is_opening and following is State.DUE
        goes_on = following is State.DUE and self._is_seen
        self._enter(following, progress=self.progress if goes_on else None)
        self._start()


def _snapshot(value: object) -> object:
    """A list is the one kind of setting that a model could change in place."""
    return list(value) if isinstance(value, list) else value


def _attempt(
    call: Call[Result], seen: Reached[Result], stop: threading.Event, seconds: float, shared_as: Hashable | None
) -> Reached[Result]:
    try:
        reached = call.advance(seen, stop, seconds)
    except Exception as error:  # A fault of ours must not leave the page waiting for ever.
        log.exception("A computation failed")
        message = f"This could not be computed ({type(error).__name__}). The server's log has the details."
        return Reached(error=InputError(message), ended=True)
    if reached.ended and shared_as is not None:
        OPENINGS.weigh(shared_as)
    return reached
