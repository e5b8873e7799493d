"""A visitor's data outlive a reload and the server, in their own browser and nowhere else."""

import numpy as np
import pandas as pd

import propest as pe
from tests.browser.serving import command_with, dashboard, free_port
from tests.browser.visitor import Visitor

RNG = np.random.default_rng(0)
FRAME = pd.DataFrame({"first": RNG.normal(size=300), "second": RNG.gamma(2, size=300)}).round(4)
CSV = FRAME.to_csv(index=False)
STORED = """async () => localStorage.getItem("propest-kept") ? "listed" : new Promise(resolve => {
    const opening = indexedDB.open("propest-kept")
    opening.onupgradeneeded = () => opening.transaction.abort()
    opening.onerror = event => (event.preventDefault(), resolve(0))
    opening.onsuccess = () => {
        const store = opening.result.transaction("contents").objectStore("contents")
        store.count().onsuccess = event => resolve(event.target.result)
    }
})"""


def bring_a_file(visitor):
    visitor.upload("mine.csv", CSV)
    visitor.sees("300 observations")
    visitor.choose("column", "second")
    visitor.sees_drawn("raw", "count", pe.histogram(FRAME.second).counts)


def test_a_restarted_server_gets_the_file_and_the_settings_again(browser, tmp_path):
    port = free_port()
    with dashboard(tmp_path, port=port) as server:
        visitor = Visitor(browser, server.url).open("page=denoise")
        bring_a_file(visitor)
        visitor.sees("This browser keeps your data", "kept")
        window = visitor.drag("l_max", 60)
        visitor.eventually(lambda: float(visitor.link()["l_max"]) == window)
        curve, caption = visitor.settled(
            lambda: (visitor.drawn("curve", "estimate").tolist(), visitor.texts("caption"))
        )
        assert len(curve) > 20

    with dashboard(tmp_path, port=port):
        visitor.page.reload()
        visitor.sees(caption)
        visitor.sees_drawn("curve", "estimate", curve)
        assert (visitor.texts("file-name"), visitor.texts("error")) == ("mine.csv", "")
        visitor.page.context.close()
    assert [path.name for path in tmp_path.iterdir()] == ["server.log"]


def test_another_tab_is_only_offered_the_file_and_can_forget_it(visit):
    visitor = visit("page=denoise")
    bring_a_file(visitor)
    visitor.eventually(lambda: visitor.link().get("column") == "second")
    visitor.open("page=denoise&source=file&column=first")
    visitor.sees("has kept “mine.csv”", "offer")
    visitor.sees("Choose a file", "error")

    visitor.page = visitor.page.context.new_page()
    visitor.open("page=estimate")
    visitor.press("Use it again")
    visitor.sees_drawn("raw", "count", pe.histogram(FRAME.second).counts)
    assert visitor.page.evaluate(STORED) == "listed"

    visitor.press("Forget my data")
    visitor.eventually(lambda: visitor.page.evaluate(STORED) == 0)
    visitor.eventually(lambda: visitor.link()["source"] != "file")
    visitor.choose("source", "Your file")
    visitor.sees("Choose a file", "error")
    assert visitor.texts("kept") == visitor.texts("offer") == ""


def test_a_long_paste_is_read_whole_and_never_sent_back(visit):
    # Over three million units of UTF-16, which is how a browser counts.
    lines = [f"{value:.3f}," + "🐧" * 500 for value in RNG.normal(size=3100)]
    pasted = "\n".join(["x,note", *lines])
    visitor = visit()
    received = []
    visitor.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(len(frame))))
    visitor.open("page=denoise&source=pasted")
    box = visitor.control("pasted").get_by_role("textbox")
    # Laying out so much text would take the browser most of a minute.
    box.evaluate(
        "(box, text) => { box.style.display = 'none'; box.value = text; box.dispatchEvent(new Event('input')) }", pasted
    )
    visitor.sees("3,100 observations")
    visitor.type("l_max", 41)
    visitor.eventually(lambda: visitor.link()["l_max"] == "41")
    assert 10_000 < sum(received) < len(pasted)


def test_a_paste_comes_back_in_its_box(visit):
    visitor = visit("page=denoise&source=pasted")
    box = visitor.control("pasted").get_by_role("textbox")
    box.fill(CSV)
    visitor.sees("300 observations")
    visitor.choose("source", "Your file")
    box.wait_for(state="hidden")
    visitor.choose("source", "Paste text")
    visitor.eventually(lambda: box.input_value() == CSV)
    visitor.choose("column", "second")
    visitor.eventually(lambda: visitor.link().get("column") == "second")

    visitor.page.reload()
    visitor.sees_drawn("raw", "count", pe.histogram(FRAME.second).counts)
    visitor.eventually(lambda: box.input_value() == CSV)


def test_on_shared_computers_nothing_is_kept(browser, tmp_path):
    with dashboard(tmp_path, command_with("--shared-computers")) as server:
        visitor = Visitor(browser, server.url).open("page=denoise")
        bring_a_file(visitor)
        assert (visitor.page.evaluate(STORED), visitor.texts("kept")) == (0, "")
        visitor.page.context.close()


def test_a_refused_file_dims_the_picture_and_nothing_can_be_downloaded(visit):
    visitor = visit("page=denoise")
    plot = visitor.page.locator(".outdated > :not(.fields, .preview)").first
    visitor.upload("broken.xlsx", b"PK\x03\x04 not a workbook")
    visitor.sees("belongs to earlier settings")
    assert plot.evaluate("plot => getComputedStyle(plot).opacity") == "0.3"
    for label in ("Download CSV", "Save as a page"):
        visitor.press(label)
    visitor.eventually(lambda: visitor.texts("error").count("no result to save") == 2)

    visitor.upload("mine.csv", CSV)
    visitor.sees("300 observations")
    assert (plot.count(), visitor.texts("error")) == (0, "")
