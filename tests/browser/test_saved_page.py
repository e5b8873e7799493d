"""“Save as a page”, opened from the disk in a browser that has no network."""

import numpy as np
import pytest

from tests.browser.test_own_data import FRAME, MARKUP, assert_no_element_was_made
from tests.browser.visitor import Visitor


def reopened(visitor, browser, folder):
    path = folder / "saved.html"
    path.write_bytes(visitor.download("Save as a page").read_bytes())
    reader = Visitor(browser, path.as_uri())
    reader.page.context.set_offline(True)
    reader.page.goto(path.as_uri())
    return reader


def assert_it_asked_for_nothing(reader):
    assert [fault for fault in reader.faults if fault != reader.url] == []
    reader.page.context.close()


def test_it_holds_the_plot_caption_table_settings_and_code(visit, browser, tmp_path):
    visitor = visit("page=denoise&pdf=normal&trials=321")
    curve = visitor.drawn("curve", "estimate")
    reader = reopened(visitor, browser, tmp_path)
    reader.wait_for_a_plot()
    np.testing.assert_array_equal(reader.drawn("curve", "estimate"), curve)
    assert reader.page.locator(".caption").inner_text() == visitor.texts("caption").replace("_", "")
    assert reader.page.locator("#table tbody tr").count() == 100
    assert "Sample size N\t321" in reader.page.locator("#settings").inner_text()
    ran = {}
    exec(reader.page.locator("#code").inner_text(), ran)
    np.testing.assert_allclose(ran["result"].estimate, curve)
    visit(reader.page.locator("#link").inner_text()[1:]).sees_drawn("curve", "estimate", curve)
    assert_it_asked_for_nothing(reader)

    visitor.type("trials", 500)
    visitor.eventually(lambda: visitor.drawn("raw", "count").sum() == 500)


@pytest.mark.parametrize(
    ("query", "plots"),
    [
        ("page=coverage&view=map&theme=dark", 1),
        ("page=estimate&view=two", 4),
        ("page=compare", 3),
        ("page=coverage&view=summary", 0),
    ],
)
def test_heat_maps_grids_and_tables_are_saved_too(visit, browser, tmp_path, query, plots):
    visitor = visit(query)
    visitor.wait_until_idle()
    reader = reopened(visitor, browser, tmp_path)
    reader.eventually(lambda: reader.page.locator(".bk-Figure:visible").count() == plots)
    assert reader.page.locator("#table tbody tr").count() > 1
    paper = reader.page.locator("body").evaluate("body => getComputedStyle(body).backgroundColor")
    assert paper == ("rgb(18, 18, 18)" if "dark" in query else "rgb(255, 255, 255)")
    assert "by every method" not in " ".join(reader.page.locator(".heading").all_inner_texts())
    assert_it_asked_for_nothing(reader)


def test_a_visitors_words_stay_text(visit, browser, tmp_path):
    visitor = visit("view=series")
    name = "</script>" + MARKUP[0]
    visitor.upload("own.csv", FRAME.rename(columns={MARKUP[0]: name}).to_csv(index=False))
    visitor.sees("80 points")
    reader = reopened(visitor, browser, tmp_path)
    reader.wait_for_a_plot()
    assert name in reader.page.locator("#table th").all_inner_texts()
    assert_no_element_was_made(reader)
    assert_it_asked_for_nothing(reader)


def test_a_picture_that_no_longer_fits_the_settings_is_not_saved(visit):
    visitor = visit("page=denoise")
    visitor.choose("source", "Your file")
    visitor.sees("Choose a file", "error")
    visitor.press("Save as a page")
    visitor.sees("no result to save", "download")
