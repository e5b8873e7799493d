"""A visitor's file is read with their help, stays theirs, and its words stay text."""

import sys
from urllib.parse import quote

import numpy as np
import pandas as pd
import psutil
import pytest

import propest as pe

MARKUP = ["<img src=x onerror=alert(1)>", "=1+1 **b** $$x$$ @{y} &amp;", ":material/home: <b>b</b>"]
RNG = np.random.default_rng(0)
FRAME = pd.DataFrame({MARKUP[0]: RNG.normal(size=80), MARKUP[1]: RNG.gamma(2, size=80), MARKUP[2]: MARKUP[:2] * 40})
CANVAS_TEXT = """() => [...Bokeh.documents[0].all_models].flatMap(model =>
    model.type == "PlainText" ? [model.text] : model.type == "LegendItem" ? [model.label.value] : [])"""
TICK_TEXT = """() => [...Bokeh.documents[0].all_models].flatMap(model =>
    [...(model.major_label_overrides?.values() ?? [])].map(label => label.text))"""


def assert_no_element_was_made(visitor):
    assert visitor.page.locator("img[src=x], b:text-is('b'), strong:text-is('b'), mjx-container").count() == 0
    assert visitor.page.locator(".material-icons:text-is('home')").count() == 0


def test_names_stay_text_on_the_denoise_page(visit):
    visitor = visit()
    visitor.upload(f"{MARKUP[0]}.csv", FRAME.to_csv(index=False))
    visitor.sees(f"{MARKUP[0]}.csv: 80 rows", "preview")
    visitor.choose("column", MARKUP[1])
    visitor.sees_drawn("raw", "count", pe.histogram(FRAME[MARKUP[1]]).counts)
    assert MARKUP[1] in visitor.page.evaluate(CANVAS_TEXT)
    titles = visitor.page.locator(".tabulator-col-title")  # Panel adds blank columns as spacers.
    visitor.eventually(lambda: [title for title in titles.all_inner_texts() if title.strip()] == MARKUP)
    assert MARKUP[0] in visitor.page.locator(".tabulator-cell").all_inner_texts()
    visitor.page.get_by_text("Show the code").click()
    visitor.sees(repr(MARKUP[1]), "code")
    visitor.choose("holds", "Bin counts")
    visitor.sees("whole number", "error")
    visitor.press("Series")
    visitor.sees("80 points")
    assert list(visitor.table())[:2] == [MARKUP[0], f"'{MARKUP[1]}"]
    assert_no_element_was_made(visitor)


def test_labels_stay_text_on_the_classify_page(visit):
    visitor = visit("page=classify")
    visitor.upload("cases.csv", FRAME.to_csv(index=False))
    visitor.sees("Of 80 held-out cases")
    visitor.choose("among", "Two classes")
    visitor.eventually(lambda: visitor.chosen("label") == [MARKUP[2]])
    visitor.eventually(lambda: visitor.chosen("first") == [MARKUP[0]])
    visitor.eventually(lambda: visitor.chosen("features") == MARKUP[:2])
    assert f"Chance of {MARKUP[1]}, ± margin" in visitor.page.evaluate(CANVAS_TEXT)
    assert any(name in visitor.texts("why") for name in MARKUP[:2])
    assert any(words.startswith(f"{MARKUP[0]} = ") for words in visitor.page.evaluate(TICK_TEXT))
    assert set(visitor.table().true_label) == {MARKUP[0], f"'{MARKUP[1]}"}
    visitor.press("Class densities")
    visitor.sees("separates them best")
    visitor.page.locator("span:visible", has_text=MARKUP[0]).filter(has=visitor.page.locator("svg line")).wait_for()
    assert f"{MARKUP[0]}: raw histograms" in visitor.page.evaluate(CANVAS_TEXT)
    assert_no_element_was_made(visitor)


@pytest.mark.parametrize(
    "query", ["page={0}&lesson={0}&v={0}&{0}={0}", "source=penguins&column={0}", "page=compare&more_pdfs={0}"]
)
def test_a_links_values_stay_text(visit, query):
    visitor = visit(query.format(quote("<b>b</b>", safe="")))
    visitor.sees("<b>b</b>", "error")
    assert_no_element_was_made(visitor)


def test_an_ambiguous_file_asks_and_the_preview_accounts_for_every_value(visit):
    visitor = visit()
    visitor.upload(
        "prices.csv", "item;price\n" + "".join(f"a;{k % 7 + 1},{100 + 7 * k}\n" for k in range(60)) + "b;NA\n"
    )
    visitor.sees("decimal mark or a thousands separator", "setting-decimal .error")
    visitor.choose("decimal", "comma")
    visitor.sees("price: 60 numbers, 1 missing", "preview")
    visitor.sees("60 observations")


def test_a_large_upload_stays_in_memory_and_with_its_visitor(visit, server):
    visitor, process = visit(), psutil.Process(server.process.pid)
    visitor.upload("warm.csv", "secret\n1\n2\n5\n9\n")
    visitor.sees("4 observations")
    content = "secret\n" + "\n".join(map(str, RNG.normal(size=1_100_000)))
    written = process.io_counters().write_bytes
    visitor.upload("large.csv", content)
    visitor.sees("1,100,000 observations")
    assert process.io_counters().write_bytes - written < 1_000_000 < 20_000_000 < len(content)
    other = visit("source=file")
    other.sees("Files do not travel with a link", "error")
    assert other.page.get_by_text("secret").count() == 0

    if sys.platform == "linux":  # Elsewhere the system decides when it takes memory back.
        loaded = process.memory_info().rss
        visitor.page.close()
        other.eventually(lambda: process.memory_info().rss < loaded - len(content))
