"""Labels, legends, axes, hovers and headings lead with a word. A symbol may follow it, but no name from the code."""

import re

import panel as pn
import pytest

import dashboards
from dashboards.pages import PAGES, page_type, view_keys
from propest.models.core import links
from propest.plots.canvas import legend_of

# The controls set these with a subscript.
SUBSCRIPTED = re.compile(r"\b(L_min|L_max|W_T|N_eq|P_o|P_crit)\b")
FIRST_WORD = re.compile(r"[\W\d]*([a-z][a-z-]{2}|(a|to|at|by|in|of|on|or|if|no)( |$))", re.IGNORECASE)
# The example's own columns are a user's words.
PENGUINS = {"species", "island", "sex", "year", "bill_length_mm", "bill_depth_mm", "flipper_length_mm", "body_mass_g"}
DRAWN_HERE = ("coverage", "denoise", "classify")


def is_plain(label):
    return bool(FIRST_WORD.match(label)) and "_" not in label


def words_on(layout):
    for pane in layout.select(pn.pane.Bokeh):
        figure = pane.object
        yield from (axis.axis_label.text for axis in figure.axis if axis.axis_label)
        yield from (item.label.value for item in legend_of(figure))
        yield from (name for tool in figure.hover if tool.renderers for name, _ in tool.tooltips)
    for table in layout.select(pn.widgets.Tabulator):
        yield from table.titles.values()


def test_what_counts_as_plain():
    assert all(map(is_plain, ["Sample size N", "95% band", "To", "p-value"]))
    assert not any(map(is_plain, ["x", "sn", "paper_sn", "n/N", "σ̂/σ", "α₀ found", "S/N"]))


@pytest.mark.parametrize("page", PAGES)
def test_controls(page):
    model = page_type(page).model_type()
    labels = [SUBSCRIPTED.sub("", model.parameter(name).label) for name in links.linked_names(model)]
    assert len(labels) > 10
    assert [label for label in labels if not is_plain(label)] == []


@pytest.mark.parametrize("page", DRAWN_HERE)
def test_pictures_and_tables(page):
    opened = dashboards.page(page)
    found = set()
    for view in view_keys(page):
        opened.model.change("view", view)
        found |= set(words_on(opened.section.layout)) - PENGUINS - {""}
    assert len(found) > 10
    assert sorted(label for label in found if not is_plain(label)) == []
