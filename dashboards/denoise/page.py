"""The De-noise page's controls."""

from typing import Any, ClassVar

from dashboards.denoise.histogram import HistogramSection
from dashboards.parts.controls import button
from dashboards.parts.data_controls import (
    name_control,
    paste_control,
    sheet_control,
    unused_data_settings,
    upload_control,
)
from dashboards.parts.fold import Fold
from dashboards.parts.page import Page
from propest.io.table_histogram import likeliest_column
from propest.models.denoise import SLIDERS, DenoiseModel
from propest.models.table_source import READ_SETTINGS


class DenoisePage(Page):
    """Tune the de-noising of a histogram by eye."""

    model_type = DenoiseModel
    sections: ClassVar = {"histogram": HistogramSection}

    def build_controls(self) -> list[Any]:
        model = self.model
        column = name_control(
            model,
            "column",
            lambda table: table.names_of("if"),
            lambda table: likeliest_column(table, model.holds == "counts"),
        )
        (seed,) = self.controls("seed")
        seed.beside(button("New sample", model.new_sample, align="center", margin=(4, 10, 4, 0), width=130))
        return [
            *self.controls("source"),
            self.add(upload_control(model)),
            self.add(paste_control(model)),
            self.add(sheet_control(model)),
            self.add(column),
            *self.controls("holds", "pdf", "beta_a", "beta_b", "trials"),
            seed,
            *self.controls(*SLIDERS, "suggested"),
            Fold("Bins and range", self.controls("bins", "low", "high", "log")),
            Fold("Band and weights", self.controls("confidence", "start", "weights", "benchmark", "selected")),
            Fold("How the file is read", self.controls(*READ_SETTINGS[1:])),
        ]

    def hidden_settings(self) -> set[str]:
        model = self.model
        hidden = unused_data_settings(model.source)
        if model.source == "pdf":
            return hidden | {"column", "holds", "log"} | (set() if model.pdf == "beta" else {"beta_a", "beta_b"})
        hidden |= {"pdf", "beta_a", "beta_b", "trials", "seed"}
        return hidden | ({"bins", "low", "high", "log"} if model.holds == "counts" else set())
