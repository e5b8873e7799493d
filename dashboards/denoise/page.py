"""The De-noise page's controls."""

from typing import ClassVar

from dashboards.denoise.groups import GroupsSection, group_control
from dashboards.denoise.histogram import HistogramSection
from dashboards.denoise.series import SeriesSection
from dashboards.parts.controls import Control, button
from dashboards.parts.data_controls import name_control, source_controls, unused_data_settings
from dashboards.parts.files import SaveAndLoad
from dashboards.parts.form import Fold
from dashboards.parts.page import Page
from propest.analyses.measurements.columns import Roles, holds_counts
from propest.analyses.measurements.groups import grouping_columns, likeliest_grouping
from propest.io.table import Table
from propest.models.core.table_source import READ_SETTINGS
from propest.models.denoise.histogram_source import ONE_EACH, roles_of
from propest.models.denoise.model import DenoiseModel
from propest.models.denoise.series_source import ROW_NUMBER, axes_of
from propest.models.denoise.sliders import SLIDERS
from propest.smoothing.bands.calibration import Calibration

_SIMULATION = {"pdf", "beta_a", "beta_b", "trials", "seed", "points", "noise"}
_GOOFY = {*SLIDERS, "suggested", "tuned", "band", "calibration", "start", "weights", "benchmark", "selected"}


class DenoisePage(Page[DenoiseModel]):
    """Tune the de-noising of a histogram or a series by eye."""

    key = "denoise"
    model_type = DenoiseModel
    sections: ClassVar = {"histogram": HistogramSection, "groups": GroupsSection, "series": SeriesSection}

    def build_controls(self) -> list[Control | Fold]:
        model = self.model
        model.loaded.param.watch(self.show_relevant_controls, "result")
        (seed,) = self.controls("seed")
        seed.beside(button("New sample", model.new_sample))
        band = self.controls("confidence", "band", "simultaneous")
        compare = button("Compare methods on this shape", model.compare_on_this_shape)
        return [
            *self.controls("source"),
            *map(self.add, [*source_controls(model), group_control(model, "first"), group_control(model, "second")]),
            *self.controls("pdf", "beta_a", "beta_b", "trials", "points", "noise"),
            seed,
            *self.controls(*SLIDERS, "suggested", "loess", "savitzky_golay", "each_cycle"),
            Fold("Bins and range", self.controls("bins", "low", "high", "log", "floor", "ceiling")),
            Fold("Band", [*band, self.add(self._calibration_control())]),
            Fold(
                "More",
                [
                    *self.controls("tuned", "start", "weights", "benchmark", "selected"),
                    self.add(Control(model, "curves", compare)),
                ],
            ),
            Fold("How the file is read", self.controls(*READ_SETTINGS[1:])),
        ]

    def build_roles(self) -> list[Control]:
        model = self.model

        def numbers(table: Table) -> list[str]:
            return table.names_of("if")

        def binnable(table: Table) -> list[str]:
            return table.names_of("if" if model.reads_counts else "ifMm")

        def roles(table: Table) -> Roles:
            return roles_of(table, model.column, model.frequency, model.reads_counts)

        def frequencies(table: Table) -> list[str]:
            column, chosen = roles(table)
            names = [
                name for name in numbers(table) if name != column and (name == chosen or holds_counts(table, name))
            ]
            return [ONE_EACH, *names] if names or chosen else []

        def axes(table: Table) -> tuple[str, str]:
            return axes_of(table, model.x, model.y)

        reading = ("holds", "view")
        return [
            name_control(model, "column", binnable, lambda table: roles(table).column, also_follows=reading),
            *self.controls("holds"),
            name_control(
                model, "frequency", frequencies, lambda table: roles(table).frequency or ONE_EACH, also_follows=reading
            ),
            name_control(
                model,
                "by",
                lambda table: grouping_columns(table, roles(table)) if model.view == "groups" else [],
                lambda table: model.by or likeliest_grouping(table, roles(table)),
                also_follows=("view",),
            ),
            name_control(
                model,
                "x",
                lambda table: [*table.names_of("ifMm"), ROW_NUMBER],
                lambda table: axes(table)[0] or ROW_NUMBER,
            ),
            name_control(model, "y", numbers, lambda table: axes(table)[1]),
        ]

    def _calibration_control(self) -> Control:
        model = self.model

        def as_json() -> str:
            return model.calibration.to_json() if model.calibration is not None else ""

        files = SaveAndLoad(
            "calibration",
            as_json,
            lambda saved: model.change("calibration", Calibration.from_json(saved)),
        )
        files.download.update(visible=model.calibration is not None)
        model.param.watch(lambda event: files.download.update(visible=event.new is not None), "calibration")
        hint = "Simulate histograms to make the paper's band fit where the sliders stand."
        made = Control(model, "calibration", button("Calibrate these settings", model.calibrating.run, hint), files)
        model.calibrating.param.watch(lambda event: made.complain(str(event.new or "")), "error")
        return made

    def hidden_settings(self) -> set[str]:
        model = self.model
        hidden = unused_data_settings(model.source)
        if not model.uses_sliders:
            hidden |= _GOOFY
        if model.source == "pdf":
            hidden |= {"column", "holds", "frequency", "by", "log", "x", "y", "tuned"}
            if model.pdf != "beta":
                hidden |= {"beta_a", "beta_b"}
        else:
            hidden |= _SIMULATION
            if model.reads_counts:
                hidden |= {"frequency", "bins", "low", "high", "log"}
            elif model.binned_kind == "M":  # The range's boxes take numbers, and dates have no zero.
                hidden |= {"low", "high", "log"}
            elif model.binned_kind == "m":
                hidden |= {"low", "high"}
        return hidden
