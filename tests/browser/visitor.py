"""One browser tab, and what a person does in it."""

import os
import time
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pandas as pd

from dashboards.pages import page_type

# Generous, since the first use of a kernel compiles it.
PATIENCE_SECONDS = int(os.environ.get("PROPEST_TEST_PATIENCE", 120))

_DRAWN = """([name, column]) => {
    const shown = [...Bokeh.index.all_views()].filter(view =>
        view.model.type == "GlyphRenderer" && view.model.name == name && view.model.visible
        && view.plot_view.el.offsetWidth > 0)
    const values = shown.at(-1)?.model.data_source.data[column]
    return values == null ? [] : Array.from(values, value => value ?? NaN)
}"""
_CRUSHED_PLOTS = """() => [...Bokeh.index.all_views()]
    .filter(view => view.model.type == "Figure" && view.el.offsetWidth > 0)
    .filter(({frame, el, renderer_views}) => frame.bbox.left < 0 || frame.bbox.width < el.offsetWidth / 4
        || [...renderer_views.values()].some(part => part.model.type == "ToolbarPanel"
            && part.el.getBoundingClientRect().top >= el.getBoundingClientRect().bottom)).length"""
_A_PLOT_IS_PAINTED = """() => window.Bokeh?.index && !document.querySelector("#loader")?.checkVisibility()
    && [...Bokeh.index.all_views()].some(view => view.model.type == "GlyphRenderer" && view.plot_view.el.offsetWidth > 0
        && view.plot_view.has_finished() && view.model.data_source.get_length() > 0)"""
# As the server wrote it, with an underscore before each subscript.
_WRITTEN = """texts => texts.map(text =>
    [...text.childNodes].map(node => (node.nodeName == "SUB" ? "_" : "") + node.textContent).join(""))"""
_THUMB = """slider => {
    const {left, top, width, height} = slider.getBoundingClientRect()
    const share = (slider.value - slider.min) / (slider.max - slider.min)
    return [left + 8 + share * (width - 16), top + height / 2]
}"""
_POSITION = """([name, x, y]) => {
    const view = [...Bokeh.index.all_views()].findLast(view =>
        view.model.type == "GlyphRenderer" && view.model.name == name && view.plot_view.el.offsetWidth > 0)
    const box = view.plot_view.canvas_view.el.getBoundingClientRect()
    return [box.left + view.coordinates.x_scale.compute(x), box.top + view.coordinates.y_scale.compute(y)]
}"""


class Visitor:
    def __init__(self, browser, url, width=1366, height=768, **device):
        self.url, self.faults = url, []
        self.page = browser.new_context(viewport={"width": width, "height": height}, **device).new_page()
        self.page.set_default_timeout(1000 * PATIENCE_SECONDS)
        own = (f"http://{urlsplit(url).netloc}/", "data:", "blob:")
        self.page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("dialog", self.on_dialog)
        self.page.on("request", lambda request: request.url.startswith(own) or self.faults.append(request.url))

    def on_dialog(self, dialog):
        self.faults.append(f"dialog: {dialog.message}")
        dialog.dismiss()

    def open(self, query=""):
        self.page.goto(f"{self.url}?{query}")
        self.page.locator(".caption:visible, .error:visible").first.wait_for()
        self.page.locator("#loader").wait_for(state="hidden")
        return self

    def wait_for_a_plot(self):
        self.page.wait_for_function(_A_PLOT_IS_PAINTED, polling=25)

    def wait_until_idle(self):
        """Work shows its progress only after a moment, so the page must stay without any for a while."""
        status = self.page.locator(".status:visible")
        self.page.wait_for_timeout(700)
        while status.count():
            status.first.wait_for(state="hidden")
            self.page.wait_for_timeout(700)

    def eventually(self, check):
        """Repeat a check until it stops failing."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            try:
                outcome = check()
                assert outcome is None or outcome
            except AssertionError:
                if time.monotonic() > deadline:
                    raise
                self.page.wait_for_timeout(50)
            else:
                return

    def settled(self, read):
        """The value, once it has stayed the same for half a second."""
        value = read()
        while True:
            self.page.wait_for_timeout(500)
            earlier, value = value, read()
            if value == earlier:
                return value

    def texts(self, kind):
        return "\n".join(self.page.locator(f".{kind}.text:visible, .{kind} .text:visible").evaluate_all(_WRITTEN))

    def sees(self, words, kind="caption"):
        def check():
            assert words in self.texts(kind)

        self.eventually(check)

    def drawn(self, layer, column="y"):
        return np.array(self.page.evaluate(_DRAWN, [layer, column]))

    def sees_drawn(self, layer, column, expected):
        self.eventually(lambda: np.testing.assert_allclose(self.drawn(layer, column), expected, 1e-9, strict=False))

    def crushed_plots(self):
        """How many plots have lost their room to a legend, or dropped their toolbar."""
        return self.page.evaluate(_CRUSHED_PLOTS)

    def position(self, layer, x, y):
        return self.page.evaluate(_POSITION, [layer, float(x), float(y)])

    def click_plot(self, layer, x, y):
        self.page.mouse.click(*self.position(layer, x, y))

    def zoom(self, layer, corner, opposite):
        self.page.mouse.move(*self.position(layer, *corner))
        self.page.mouse.down()
        self.page.mouse.move(*self.position(layer, *opposite), steps=4)
        self.page.mouse.up()

    def control(self, setting):
        return self.page.locator(f".setting-{setting}:visible")

    def slider(self, setting):
        return self.control(setting).get_by_role("slider")

    def drag(self, setting, pixels):
        slider = self.slider(setting)

        # Controls follow a plot with some delay, and the sidebar may shift meanwhile.
        self.page.locator(".status:visible").wait_for(state="hidden")
        slider.scroll_into_view_if_needed()
        (x, y), before = self.settled(lambda: (slider.evaluate(_THUMB), slider.input_value()))
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + pixels, y, steps=5)
        self.page.mouse.up()
        assert self.settled(slider.input_value) != before, "The slider did not follow the drag."
        return float(slider.input_value())

    def type(self, setting, text):
        box = self.control(setting).get_by_role("textbox").first
        box.fill(str(text))
        box.press("Enter")

    def choose(self, setting, label):
        self.control(setting).get_by_role("combobox").select_option(label=label)

    def chosen(self, setting):
        shown = self.control(setting).locator(".chip, option:checked:not([disabled])")
        return shown.all_text_contents()

    def press(self, label):
        self.page.locator("button:visible, summary:visible").get_by_text(label, exact=True).first.click()

    def open_view(self, view):
        """By its name in links. Its tab may be in a set that has to be opened first."""
        self.eventually(lambda: "page" in self.link())
        views = page_type(self.link()["page"]).model_type.view_types
        if heading := next(each.heading for each in views if each.key == view):
            self.press(heading)
        self.page.locator(f".setting-view button[value='{view}']:visible").click()

    def go_to(self, page):
        """A narrow screen lists the pages, and a wide one has a button for each."""
        listed = self.page.get_by_role("combobox", name="Page", exact=True)
        if listed.is_visible():
            listed.select_option(label=page)
        else:
            self.press(page)

    def upload(self, name, content, setting="upload"):
        data = content.encode() if isinstance(content, str) else content
        chooser = self.control(setting).locator("input[type=file]")
        chooser.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": data})

    def download(self, label="Download CSV"):
        with self.page.expect_download() as event:
            self.press(label)
        return event.value.path()

    def table(self):
        return pd.read_csv(self.download())

    def link(self):
        return {name: values[0] for name, values in parse_qs(urlsplit(self.page.url).query).items()}
