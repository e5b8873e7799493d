"""The robust mean, and the download of a visitor's own rows with their weights and idealized values."""

import panel as pn

from dashboards.parts.controls import is_on, switch
from dashboards.parts.section import Section
from propest.models.core.report import Report
from propest.models.denoise.binning import Binning
from propest.models.denoise.data import Data
from propest.models.denoise.histogram import HistogramView


class _RowsSection(Section[Report]):
    download_label = "Download my rows"

    def draw(self, result: Report) -> None:
        """The caption and the download are all that there is to show."""


class OwnRows:
    """Nothing is built or computed until the switch is on."""

    def __init__(self, view: HistogramView) -> None:
        self._view = view
        self._section: _RowsSection | None = None
        self.switch = switch("Weigh outliers and idealize values", self._show)
        self.layout = pn.Column(sizing_mode="stretch_width", css_classes=["own-rows"])
        view.model.watch(self._show, ["source", "holds", "view"])
        self._show()

    def _show(self, *_: object) -> None:
        model = self._view.model
        has_rows = not (model.part(Data).is_simulated or model.part(Binning).reads_counts)
        is_open = has_rows and model.view == self._view.key and is_on(self.switch)
        self.switch.update(visible=has_rows)
        if is_open and self._section is None:
            self._section = _RowsSection(self._view.own_rows)
            self.layout.append(self._section)
        self._view.own_rows.active = is_open
        if self._section is not None:
            self._section.layout.visible = is_open
            self._section.refresh()
