"""The score line above a curve and the map beside it. Both follow a moment behind the curve, and never delay it."""

from collections.abc import Callable

import panel as pn
from param.parameterized import Event

from dashboards.denoise.score_map import ScoreMap
from dashboards.parts.controls import button
from dashboards.parts.form import Field, Form, Group
from dashboards.parts.side_by_side import side_by_side
from dashboards.parts.status import Status
from dashboards.parts.text import text, write
from propest.models.core.output import State
from propest.models.denoise.marks import Marks
from propest.models.denoise.scores import Verdict, score_line
from propest.models.denoise.tuned_view import TunedView

# Long enough for a browser to paint the curve first, and too short to be felt.
_BEHIND_MS = 60
_HOW = "Drag on the map to move the sliders. Green on a slider is its good range."
_SLOW = "These data take long to map. Press Tune for me to start."
_NO_SLIDERS = "This curve has no settings to tune."


class TuningPanel:
    """``parts`` go into a section. Nothing is scored or mapped until a browser has drawn them."""

    def __init__(
        self,
        view: TunedView,
        charts: pn.Column,
        pin: Callable[[], None],
        on_drag: Callable[[bool], None],
        *buttons: Field,
    ) -> None:
        self._view = view
        self._on_drag = on_drag
        self._marks = view.model.part(Marks)
        self._is_on_screen = False
        self._is_timer_set = False
        self._map: ScoreMap | None = None

        self._verdicts = {each: text(kind=f"verdict {each.name.lower()}") for each in Verdict}
        self._line = text(kind="score")
        self._unpin = button("Clear pins", lambda: view.model.change("pins", ()))
        keep = button("Pin", pin, "Keep this curve and its score for comparison.")
        seen = Field("sighting", lambda _: pn.state.onload(self.start))
        row = Group(seen, *self._verdicts.values(), self._line, self._unpin, keep, style="row scores")

        self._note = text(kind="note small")
        tune = button("Tune for me", view.tune, "Move the four sliders to the best settings for these data.")
        self._map_holder = pn.Column(sizing_mode="stretch_width", margin=0)
        self._side = pn.Column(
            Form(Group(tune, *buttons, style="row")),
            self._map_holder,
            Form(self._note),
            css_classes=["tuning"],
            sizing_mode="stretch_width",
        )
        self.parts = (row, Status(view.tuning), side_by_side((charts, 9, 500), (self._side, 1, 270)))

        view.output.param.watch(self._follow, "result")
        view.model.watch(self._follow, ["view"])
        for output in (view.scores, view.tuning):
            output.param.watch(self._follow_what_is_due, "state")
        view.model.watch(self._show, ["pins", "curves"])
        view.output.param.watch(self._show, "error")
        view.scores.param.watch(self._show, ["result", "error"])
        view.tuning.param.watch(self._show, ["result", "error"])
        self._show()

    def start(self) -> None:
        self._is_on_screen = True
        self._follow()

    def _follow_what_is_due(self, event: Event) -> None:
        """A curve that is under way calls for its scores when it arrives."""
        if event.new is State.DUE and self._view.output.state is State.DONE:
            self._follow()

    def _follow(self, *_: object) -> None:
        if not self._is_on_screen or self._is_timer_set:
            return
        if (document := pn.state.curdoc) and document.session_context:
            self._is_timer_set = True
            document.add_timeout_callback(self._catch_up, _BEHIND_MS)
        else:
            self._catch_up()

    def _catch_up(self) -> None:
        self._is_timer_set = False
        self._view.catch_up()
        if self._view.current_map is None:
            self._show()

    @pn.io.hold()
    def _show(self, *_: object) -> None:
        view = self._view
        has_a_curve = view.uses_sliders and view.output.error is None
        found = view.current_map if has_a_curve else None
        scores = view.scores.result if has_a_curve and view.scores.error is None else None

        verdict = found.verdict(scores.present) if found and scores else None
        for each, field in self._verdicts.items():
            write(field, each.value if each is verdict else "")
        if scores is not None:
            write(self._line, score_line(view.score_name, scores, found.best if found else None))
        elif has_a_curve:
            write(self._line, str(view.scores.error or ""))
        else:
            write(self._line, "" if view.uses_sliders else _NO_SLIDERS)
        self._unpin.update(visible=bool(self._marks.pins))

        self._side.visible = view.uses_sliders
        is_waiting = found is None and not view.is_quick_to_map
        write(self._note, _SLOW if is_waiting else _HOW if found else "")
        # An earlier map keeps its room while the next is under way, so that nothing jumps.
        self._map_holder.visible = not (is_waiting or view.scores.error or view.tuning.error)
        self._map_holder.styles = {"opacity": "1" if found else "0.3"}
        if found is not None:
            self._map = self._map or ScoreMap(view.score_name, view.try_cell, self._on_drag)
            self._map.show(found, scores)
            if not len(self._map_holder):
                self._map_holder.append(self._map.chart)
