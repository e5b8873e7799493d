"""A result that follows a model's settings."""

import inspect
import logging
import threading
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

import param

from propest._core.errors import InputError
from propest._core.progress import Progress, Result
from propest.models.core.call import Call, State
from propest.models.core.openings import OPENINGS
from propest.models.core.page_words import in_page_words
from propest.models.core.work_limits import Cost

if TYPE_CHECKING:
    from propest.models.core.model import Model

log = logging.getLogger(__name__)

# Covariant, so that a view of any `Report` accepts the output of a particular one.
Value = TypeVar("Value", covariant=True)


class Output(param.Parameterized, Generic[Value]):
    """Calls a function with the settings, and the other outputs, that its parameters name.

    A generator function is long work that yields `Progress`. Only one call is ever under way, so results
    arrive in order; changes that come in meanwhile are served by one more call. Work that nobody sees rests,
    and goes on when it is shown again.

    ``cost`` estimates the work, so that too much is refused. ``button_in`` names the view whose button starts this
    output: it works only while that view is open, and once cancelled or refused it waits for the button.
    ``more_settings`` go to the function's ``**`` parameter.
    """

    result: "param.Parameter[Value | None]" = param.Parameter(doc="The last good result, which may be partial.")
    error: "param.Parameter[InputError | None]" = param.Parameter(doc="Why the current settings have no result.")
    progress: "param.Parameter[float | None]" = param.Parameter(doc="None when idle, else the share that is done.")
    cancelled = param.Boolean(False)
    active = param.Boolean(False, doc="Whether to follow the settings. What nobody sees is not computed.")

    @overload
    def __init__(
        self,
        model: "Model",
        function: Callable[..., Iterator[Progress[Value]]],
        cost: Cost | None = ...,
        button_in: str | None = ...,
        more_settings: Sequence[str] = ...,
    ) -> None: ...

    @overload
    def __init__(
        self,
        model: "Model",
        function: Callable[..., Value],
        cost: Cost | None = ...,
        button_in: str | None = ...,
        more_settings: Sequence[str] = ...,
    ) -> None: ...

    def __init__(
        self,
        model: "Model",
        function: Callable[..., Any],
        cost: Cost | None = None,
        button_in: str | None = None,
        more_settings: Sequence[str] = (),
    ) -> None:
        super().__init__()
        self._model = model
        self._function = function
        self._cost = cost
        self._button_in = button_in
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

        # The latest call, and the values of the settings that it is for.
        self._planned: tuple[list[object], Call[Value]] | None = None
        # The key under which other visitors can find the call that is under way.
        self._shared_as: Hashable | None = None
        self._opening = True
        self._outdated = True
        self._running = False
        self._superseded = False
        self._closed = False
        self._stop = threading.Event()

        model.param.watch(self._on_change, self.settings)
        model.param.watch(self._on_show_or_hide, ["hidden", "view"] if button_in else ["hidden"])
        self.param.watch(self._on_show_or_hide, "active")

    def compute(self) -> Value:
        """The finished result for the current settings, computed here and now."""
        return self._plan().result()

    def in_page_words(self, message: str, argument: str | None = None) -> str:
        """With each argument named as its control is."""

        def label_of(name: str) -> str | None:
            settings = [each for each in self._model.settings_named(name) if each in self.settings]
            return self._model.param[settings[0]].label if settings else None

        return in_page_words(message, argument, label_of)

    def cancel(self) -> None:
        """Stop after the step that is under way, and keep the partial result."""
        if self._running:
            self._stop.set()
            self._outdated = False
            self.param.update(cancelled=True, progress=None)

    def restart(self) -> None:
        """Take up cancelled work where it stopped."""
        self._outdated = True
        self._start()

    def run(self) -> None:
        """Start an output that has a button."""
        self._outdated = True
        self.active = True
        self._start()

    def close(self) -> None:
        """Stop for good. The views are not told, since their document may be gone."""
        self._closed = True
        self._planned = None
        with param.parameterized.discard_events(self):
            self.active = False
            self.cancel()

    def _values(self) -> list[object]:
        return [_snapshot(getattr(self._model, name)) for name in self.settings]

    def _plan(self) -> Call[Value]:
        """Capture the settings now, for a call that may run later on another thread."""
        values = self._values()
        if self._planned is None or self._planned[0] != values:
            own = {name: _snapshot(getattr(self._model, name)) for name in self._own_settings}
            upstream = {name: output._plan() for name, output in self._upstream.items()}
            self._planned = values, Call(self._function, self._cost, own, upstream)
        return self._planned[1]

    def _opening_key(self) -> Hashable | None:
        """What all visitors who open this picture have in common; None if it is no opening, or needs private data."""
        if not self._opening or self._model.holds_private(self.settings):
            return None
        return type(self._model), self._function, repr(self._values())

    def _adopt(self, call: Call[Any]) -> None:
        """Take another visitor's call with all that led to it, so that the next change costs no more than usual."""
        self._planned = self._values(), call
        for name, output in self._upstream.items():
            output._adopt(call.upstream[name])

    @property
    def _is_seen(self) -> bool:
        in_open_view = self._button_in is None or self._button_in == self._model.view
        return self.active and in_open_view and not self._model.hidden and not self._closed

    def _on_change(self, *_: object) -> None:
        if self._planned is not None and self._planned[0] != self._values():
            self._planned = None  # It may hold the tables of an earlier file.
        self._superseded = True
        self._stop.set()
        was_given_up = (self.cancelled or self.error is not None) and not self._outdated
        if self._button_in and was_given_up:
            self.param.update(active=False, cancelled=False, error=None)
        self._outdated = True
        self._start()

    def _on_show_or_hide(self, *_: object) -> None:
        if self._is_seen:
            self._start()
        elif self._running and self.is_long and not self.cancelled:
            self._stop.set()
            self._outdated = True

    def _start(self) -> None:
        if self._running or not (self._is_seen and self._outdated):
            return
        call = self._plan()
        self._shared_as = self._opening_key()
        if self._shared_as is not None:
            call = OPENINGS.share(self._shared_as, call)
            self._adopt(call)

        self._running = True
        self._outdated = self._superseded = False
        self._stop = threading.Event()
        self.started = time.monotonic() - call.seconds
        if self._opening and call.state.ended:
            self.cancelled = False
            self._report(call, call.state)  # At once, so that the page is sent with its picture.
            return
        self.param.update(progress=0.0, cancelled=False, **({"error": None} if self._button_in else {}))
        # A slider's work mostly ends within its first stretch, which is therefore neither queued nor broken off.
        self._schedule(call, State(), threading.Event(), heavy=False)

    def _schedule(self, call: Call[Value], seen: State[Value], stop: threading.Event, heavy: bool) -> None:
        scheduler = self._model.scheduler
        work = partial(_attempt, call, seen, stop, scheduler.stretch_seconds, self._shared_as)
        scheduler(work, partial(self._report, call), heavy=heavy)

    def _report(self, call: Call[Value], state: State[Value]) -> None:
        try:
            self._show(state)
        except BaseException:  # A view that fails must not leave the output busy for ever.
            self._settle()
            raise
        if state.ended or self._stop.is_set():
            self._settle()
        else:
            self._schedule(call, state, self._stop, heavy=True)

    def _show(self, state: State[Value]) -> None:
        # A button's result moves settings, so it must not arrive once the visitor has turned to something else.
        if self._closed or (self._button_in and self._stop.is_set()):
            return
        if state.error is not None:
            if not self._superseded:
                self.error = InputError(
                    self.in_page_words(str(state.error), state.error.argument), state.error.argument
                )
            return
        # During a drag every result is outdated on arrival. A whole one is still worth showing; a part is not.
        worth_showing = state.ended or not self._superseded
        if state.latest is not None and worth_showing:
            goes_on = not (state.ended or self.cancelled)
            self.param.update(
                result=state.latest.result, error=None, progress=state.latest.done if goes_on else self.progress
            )

    def _settle(self) -> None:
        self._running = False
        if self._outdated and self._is_seen:
            self._start()
            return
        # A result may move settings, as when sliders follow a suggestion. The opening lasts until they have settled.
        self._opening = self._opening and self._outdated
        self.progress = None


def _snapshot(value: object) -> object:
    """A list is the one kind of setting that a model could change in place."""
    return list(value) if isinstance(value, list) else value


def _attempt(
    call: Call[Result], seen: State[Result], stop: threading.Event, seconds: float, shared_as: Hashable | None
) -> State[Result]:
    try:
        state = call.advance(seen, stop, seconds)
    except Exception as error:  # A fault of ours must not leave the page waiting for ever.
        log.exception("A computation failed")
        message = f"This could not be computed ({type(error).__name__}). The server's log has the details."
        return State(error=InputError(message), ended=True)
    if state.ended and shared_as is not None:
        OPENINGS.weigh(shared_as)
    return state
