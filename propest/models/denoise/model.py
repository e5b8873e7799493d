"""The De-noise page's model: its outputs, and what a visitor's actions do to the settings."""

from typing import Any

import numpy as np
from param.parameterized import Event

from propest._core.errors import InputError
from propest.models.core.output import Output
from propest.models.core.settings import next_seed
from propest.models.denoise import groups, histogram_curves, histogram_tools, series_fit
from propest.models.denoise.histogram_fit import HistogramFit, fit_histogram
from propest.models.denoise.histogram_source import draw_sample, roles_of
from propest.models.denoise.own_rows import weigh_rows
from propest.models.denoise.series_source import read_points
from propest.models.denoise.settings import DenoiseSettings, Pin
from propest.models.denoise.sliders import SLIDERS, chosen_settings, describe, slider_values
from propest.smoothing.goofy.settings import usual_l_min
from propest.smoothing.overflow import overflow_shares

# Each has a colour of its own. One more pushes the oldest out.
MOST_PINS = 4
# With no known truth, the automatic curve is a second opinion, and the band must hold at tuned settings.
_FOR_OWN_DATA = {"curves": "both", "band": "bootstrap"}
# A simulated sample has no groups.
_GROUPED_EXAMPLE = "penguins"


class DenoiseModel(DenoiseSettings):
    def __init__(self, **given: Any) -> None:
        super().__init__(**(self.implied(given) | given))
        self.smoothing = Output(self, chosen_settings)

        self.sample = Output(self, draw_sample)
        self.steering = Output(self, histogram_curves.steer)
        self.automatic = Output(self, histogram_curves.automatic_curve)
        self.goofy = Output(self, histogram_curves.goofy_curve)
        self.fit = Output(self, fit_histogram)
        self.own_rows = Output(self, weigh_rows)
        self.tuning = Output(self, histogram_tools.tuning_map, button_in="histogram")
        self.calibrating = Output(self, histogram_tools.calibrate_here, button_in="histogram")

        self.grouped = Output(self, groups.denoise_each)
        self.groups = Output(self, groups.compare_groups)

        self.series_points = Output(self, read_points)
        self.smoothed = Output(self, series_fit.smooth_points)
        self.rivals = Output(self, series_fit.rival_curves)
        self.series = Output(self, series_fit.fit_series)

        self._wants_tuned_sliders = False
        self.fit.param.watch(self._follow_suggestion, "result")
        self.series.param.watch(self._follow_suggestion, "result")
        self.tuning.param.watch(self._take_tuning, "result")
        self.calibrating.param.watch(self._take_calibration, "result")

    @property
    def uses_sliders(self) -> bool:
        """Whether GOOFY-loess's settings have any effect on the open view."""
        return self.view == "series" or self.curves in histogram_curves.WITH_SLIDERS

    @property
    def reads_counts(self) -> bool:
        """Whether the column is taken as bin counts. Groups are always made of observations."""
        return self.holds == "counts" and self.view != "groups"

    @property
    def binned_kind(self) -> str:
        """NumPy's letter for the histogram's column: "M" for dates, "m" for other times, and otherwise "f"."""
        if (loaded := self.loaded.result) is None:
            return "f"
        try:
            name = roles_of(loaded.table, self.column, self.frequency).column
        except InputError:  # The view says what is wrong.
            return "f"
        return next((kind for kind in "Mm" if name in loaded.table.names_of(kind)), "f")

    @staticmethod
    def implied(values: dict[str, Any]) -> dict[str, Any]:
        implied: dict[str, Any] = {}
        if values.get("view") == "groups":
            implied["source"] = _GROUPED_EXAMPLE
        if (implied | values).get("source", "pdf") != "pdf":
            implied |= _FOR_OWN_DATA
        if any(name in values for name in SLIDERS):
            implied["suggested"] = False
        # A link that says where the sliders stand, and nothing of tuning, means the suggestion from N and b.
        if "suggested" in implied | values:
            implied["tuned"] = False
        return implied

    def change(self, name: str, value: Any) -> None:
        if name in SLIDERS:
            self._move_slider(name, value)
        elif name in ("source", "upload"):
            self._change_data(name, value)
        elif name == "by":
            self.update_and_reset({name: value}, stale=("first", "second"))
        elif name in ("first", "second"):
            self._choose_group(name, value)
        elif name in ("column", "holds"):
            self._choose_column(name, value)
        elif name == "frequency":
            self.update_and_reset({name: value}, stale=("selected", "pins", "first", "second"))
        elif name == "pdf":
            self.update_and_reset({name: value}, stale=("pins", "low", "high"))
        elif name == "y":
            self.update_and_reset({name: value}, stale=("floor", "ceiling", "pins", "selected", "zoom"))
        elif name in ("log", "view", "x", "points"):
            self.tuning.active = False
            if name == "view" and value == "groups" and self.source == "pdf":
                self._change_data("source", _GROUPED_EXAMPLE)
            self.update_and_reset({name: value}, stale=("pins", "selected", "zoom"))
        elif name == "calibration":
            self.param.update(calibration=value, band="own", simultaneous=False)
        else:
            super().change(name, value)

    def new_sample(self) -> None:
        self.seed = next_seed(self.seed)

    def pin(self) -> None:
        """Keep the curve that is shown, to compare later ones with."""
        if self.view == "series" and (series := self.series.result) is not None:
            kept = Pin(describe(series.settings), series.points.x, series.curve)
        elif self.view == "histogram" and (fit := self.fit.result) is not None:
            histogram = fit.sample.histogram
            label = describe(fit.settings) if fit.settings else "Pinned"
            kept = Pin(label, histogram.centres, fit.curve.estimate - overflow_shares(histogram), histogram.widths)
        else:
            return
        self.pins = (*self.pins, kept)[-MOST_PINS:]

    def select_at(self, x: float) -> None:
        """Select the bin or point at this position, or let go of it if it is selected."""
        if self.view == "series" and (series := self.series.result) is not None:
            place = int(np.argmin(np.abs(series.points.x - x)))
        elif self.view == "histogram" and (fit := self.fit.result) is not None:
            inner_edges = fit.sample.histogram.edges[1:-1]
            place = int(np.searchsorted(inner_edges, x, side="right"))
        else:
            return
        self.selected = None if place == self.selected else place

    def tune(self) -> None:
        """Move the sliders to the best settings, and keep the map of scores up to date from then on."""
        self._wants_tuned_sliders = True
        self.tuning.run()

    def try_tuning_cell(self, l_max: float, w_t: float) -> None:
        """Move the sliders to the settings of the map's nearest cell."""
        if (grid := self.tuning.result) is None:
            return
        row, column = grid.nearest(l_max, w_t)
        longest = int(grid.x[column])
        cycles = int(grid.cycles[row, column])
        self._set_sliders(l_min=usual_l_min(longest), l_max=longest, w_t=float(grid.y[row]), cycles=cycles)

    def compare_on_this_shape(self) -> None:
        if (fit := self.fit.result) is not None:
            self.follow_link(histogram_tools.comparison_link(fit))

    def _change_data(self, name: str, value: Any) -> None:
        """Other data start from their own defaults, unless a link has stated the settings for them."""
        source = value if name == "source" else "file"
        values = {"source": source, name: value}
        stale = self._stale_after(name)
        if self.tuned and stale:
            if self.view == "histogram":
                values["suggested"] = True
            if (source == "pdf") != (self.source == "pdf"):
                values |= self._swapped_defaults(to_own_data=source != "pdf")
        self.update_and_reset(values, stale)

    def _swapped_defaults(self, to_own_data: bool) -> dict[str, str]:
        """The other kind of data's defaults, for the settings that the visitor has left alone."""
        simulated = {name: self.param[name].default for name in _FOR_OWN_DATA}
        old, new = (simulated, _FOR_OWN_DATA) if to_own_data else (_FOR_OWN_DATA, simulated)
        return {name: new[name] for name in new if getattr(self, name) == old[name]}

    def _choose_column(self, name: str, value: str) -> None:
        stale = ["column", "low", "high", "log", "selected", "pins", "first", "second"]
        if name == "holds" or value == self.frequency:
            stale.append("frequency")
        self.update_and_reset({name: value}, stale)

    def _choose_group(self, name: str, label: str) -> None:
        """The other group stays as it is shown, or swaps places if it is the one chosen."""
        pair = {name: label}
        if (shown := self.groups.result) is not None and shown.difference is not None:
            other = "second" if name == "first" else "first"
            replaced, kept = (str(getattr(shown.difference, each)) for each in (name, other))
            pair[other] = replaced if kept == label else kept
        self.param.update(**pair)

    def _move_slider(self, name: str, value: float) -> None:
        sliders = {name: value}
        # One window length pushes the other along, as on a range slider.
        if name == "l_min":
            sliders["l_max"] = max(value, self.l_max)
        elif name == "l_max":
            sliders["l_min"] = min(value, self.l_min)
        self.param.update(suggested=False, **sliders)

    def _set_sliders(self, **sliders: float) -> None:
        # The shipped calibration is for the suggested settings only.
        band = "bootstrap" if self.band == "calibrated" else self.band
        curves = self.curves if self.curves in histogram_curves.WITH_SLIDERS else "both"
        self.param.update(suggested=False, band=band, curves=curves, **sliders)

    def _follow_suggestion(self, event: Event) -> None:
        shown: HistogramFit | series_fit.SeriesFit = event.new
        if self.suggested and shown.settings is not None:
            self.param.update(**slider_values(shown.settings))

    def _take_tuning(self, event: Event) -> None:
        grid: histogram_tools.TuningMap = event.new
        if self._wants_tuned_sliders and grid.chosen is not None:
            self._wants_tuned_sliders = False
            self._set_sliders(**slider_values(grid.chosen))

    def _take_calibration(self, event: Event) -> None:
        if event.new is not None:
            self.calibrating.active = False
            self.change("calibration", event.new)
