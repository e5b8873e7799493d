"""The De-noise page's controls."""

from dashboards.denoise.controls import calibration_control, group_control, role_controls, slider_controls
from dashboards.parts.controls import Control, button
from dashboards.parts.data_controls import reading_fold, source_controls
from dashboards.parts.form import Fold
from dashboards.parts.page import Page
from propest.models.denoise.data import Simulation
from propest.models.denoise.histogram import HistogramView
from propest.models.denoise.model import DenoiseModel


class DenoisePage(Page):
    """Tune the de-noising of a histogram or a series by eye."""

    key = "denoise"
    model_type = DenoiseModel

    def build_controls(self) -> list[Control | Fold]:
        model = self.model
        (seed,) = self.controls("seed")
        seed.beside(button("New sample", model.part(Simulation).new_sample))
        compare = button("Compare methods on this shape", model.part(HistogramView).compare_on_this_shape)
        more = self.controls("tuned", "tuned_simulation", "start", "weights", "benchmark", "selected")
        return [
            *source_controls(model),
            group_control(model, "first"),
            group_control(model, "second"),
            *self.controls("pdf", "beta_a", "beta_b", "trials", "points", "noise"),
            seed,
            *slider_controls(model),
            *self.controls("suggested", "loess", "savitzky_golay", "each_cycle"),
            Fold("Bins and range", self.controls("bins", "low", "high", "log", "floor", "ceiling")),
            Fold("Band", [*self.controls("confidence", "band", "simultaneous"), calibration_control(model)]),
            Fold("More", [*more, Control(model, "curves", compare)]),
            reading_fold(model),
        ]

    def build_roles(self) -> list[Control]:
        return role_controls(self.model)
