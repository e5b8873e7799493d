"""The De-noise page's controls that follow the data, and that of the calibration."""

from dashboards.parts.controls import Control, button, control
from dashboards.parts.data_controls import NameChoice, name_control
from dashboards.parts.files import SaveAndLoad
from propest.analyses.measurements.columns import holds_counts
from propest.analyses.measurements.groups import grouping_columns, likeliest_grouping
from propest.io.table import Table
from propest.models.core.model import Model
from propest.models.denoise.band import BandChoice
from propest.models.denoise.binning import ONE_EACH, Binning
from propest.models.denoise.groups import GroupsView
from propest.models.denoise.histogram import HistogramView
from propest.models.denoise.series import SeriesView
from propest.models.denoise.series_source import ROW_NUMBER, axes_of
from propest.models.denoise.sliders import SLIDERS
from propest.models.denoise.tuned_view import TunedView
from propest.smoothing.bands.calibration import Calibration


def role_controls(model: Model) -> list[Control]:
    return [*_column_controls(model), _by_control(model), *_axis_controls(model)]


def _column_controls(model: Model) -> list[Control]:
    binning = model.part(Binning)

    def binnable(table: Table) -> list[str]:
        return table.names_of("if" if binning.reads_counts else "ifMm")

    def column(table: Table) -> str:
        return binning.roles_in(table).column

    def frequencies(table: Table) -> list[str]:
        counted, chosen = binning.roles_in(table)
        others = [name for name in table.names_of("if") if name != counted]
        names = [name for name in others if name == chosen or holds_counts(table, name)]
        return [ONE_EACH, *names] if names or chosen else []

    def frequency(table: Table) -> str:
        return binning.roles_in(table).frequency or ONE_EACH

    reading = ("holds", "view")
    return [
        name_control(model, "column", binnable, column, also_follows=reading),
        control(model, "holds"),
        name_control(model, "frequency", frequencies, frequency, also_follows=reading),
    ]


def _by_control(model: Model) -> Control:
    binning = model.part(Binning)
    view = model.part(GroupsView)

    def options(table: Table) -> list[str]:
        """Finding them takes a pass over every column, so it waits for their view."""
        return grouping_columns(table, binning.roles_in(table)) if model.view == view.key else []

    def chosen(table: Table) -> str:
        return view.by or likeliest_grouping(table, binning.roles_in(table))

    return name_control(model, "by", options, chosen, also_follows=("view",))


def _axis_controls(model: Model) -> list[Control]:
    view = model.part(SeriesView)

    def x_name(table: Table) -> str:
        return axes_of(table, view.x, view.y)[0] or ROW_NUMBER

    def y_name(table: Table) -> str:
        return axes_of(table, view.x, view.y)[1]

    return [
        name_control(model, "x", lambda table: [*table.names_of("ifMm"), ROW_NUMBER], x_name),
        name_control(model, "y", lambda table: table.names_of("if"), y_name),
    ]


def slider_controls(model: Model) -> list[Control]:
    """GOOFY-loess's sliders, each with its good range for the open view's data shaded on its track."""
    sliders = [control(model, name) for name in SLIDERS]
    views = {key: view for key, view in model.views.items() if isinstance(view, TunedView)}

    def shade(*_: object) -> None:
        found = views[model.view].current_map if model.view in views else None
        for slider in sliders:
            slider.shade(found.good_ranges.get(slider.setting) if found else None)

    model.watch(shade, ["view"])
    for view in views.values():
        view.tuning.param.watch(shade, ["result", "state"])
    return sliders


def group_control(model: Model, name: str) -> Control:
    """Choose the ``first`` or the ``second`` of the groups that have a curve."""
    made = NameChoice(model, name)
    output = model.part(GroupsView).output

    def list_options(*_: object) -> None:
        fit = output.result
        if fit is None or fit.difference is None:
            made.offer([], None)
        else:
            made.offer([str(label) for label in fit.grouped.groups.curves], str(getattr(fit.difference, name)))

    output.param.watch(list_options, "result")
    return made


def calibration_control(model: Model) -> Control:
    band = model.part(BandChoice)
    calibrating = model.part(HistogramView).calibrating

    def as_json() -> str:
        return band.calibration.to_json() if band.calibration is not None else ""

    files = SaveAndLoad("calibration", as_json, lambda saved: model.change("calibration", Calibration.from_json(saved)))
    hint = "Simulate histograms to make the paper's band fit where the sliders stand."
    made = Control(model, "calibration", button("Calibrate these settings", calibrating.run, hint), files)
    made.follow(lambda calibration: files.download.update(visible=calibration is not None))
    calibrating.param.watch(lambda event: made.complain(str(event.new or "")), "error")
    return made
