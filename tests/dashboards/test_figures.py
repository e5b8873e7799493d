"""Every view with a picture makes a figure for print that has its numbers and its words."""

import io
import subprocess
import sys

import pytest

import dashboards
from dashboards.pages import PAGES, view_keys
from dashboards.parts.figure_download import FigureDownload, panels_of
from dashboards.parts.figures import figure_in, figure_panes
from dashboards.parts.form import Form
from propest import InputError
from propest.plots.canvas import legend_of
from propest.plots.paper.sheet import Sheet, lettered_for
from tests.plots.printed import assert_legible, assert_same_numbers, svg_text

SMALL_STUDIES = {"compare": {"runs": 20}, "prior": {"most_trials": 40, "zone_trials": 6}}


def as_if_seen(layout):
    """Some panels wait for a browser."""
    for field in [field for form in layout.select(Form) for field in form._fields.walk()]:
        if field.kind == "sighting":
            field.receive("")
    layout.get_root()


@pytest.mark.parametrize(("name", "view"), [(name, view) for name in PAGES for view in view_keys(name)])
def test_at_one_columns_width(name, view, monkeypatch):
    page = dashboards.page(name, view=view, **SMALL_STUDIES.get(name, {}))
    as_if_seen(page.section.layout)
    figures = [figure_in(pane) for panes in figure_panes(page.section.layout) for pane in panes]
    (control,) = (each for each in page.section.actions.fields if isinstance(each, FigureDownload))
    assert control.is_shown == bool(figures)
    if not figures:
        return

    groups = panels_of(page.section)
    file = io.BytesIO()
    with lettered_for(groups, "svg"):
        sheet = Sheet(groups, 85)
        assert_legible(sheet, monkeypatch)
        sheet.figure.savefig(file, format="svg", bbox_inches=sheet.inches)
    written = "".join(svg_text(file.getvalue())).replace(" ", "")
    for cell, figure in zip(sheet.cells, figures, strict=True):
        assert_same_numbers(cell.ax, figure)
        labels = [getattr(axis.axis_label, "text", axis.axis_label) or "" for axis in figure.axis if axis.visible]
        for words in (*labels, *(item.label.value for item in legend_of(figure))):
            assert words.replace(" ", "") in written


def test_the_main_chart_keeps_its_residuals_and_leaves_the_map():
    section = dashboards.page("denoise").section
    as_if_seen(section.layout)
    whole, main = ([panel.x.label for (panel,) in panels_of(section, only)] for only in (False, True))
    assert (whole, main) == (["", "Value", "Longest window"], ["", "Value"])


def test_a_faded_panel_is_refused():
    section = dashboards.page("coverage", view="why").section
    assert len(panels_of(section)) == 2
    section.layout[1].styles = {"opacity": "0.3"}
    with pytest.raises(InputError, match="earlier settings"):
        panels_of(section)


def test_a_page_does_not_load_matplotlib():
    code = "import sys, dashboards; dashboards.page('coverage'); sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
