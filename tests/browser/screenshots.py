"""Regenerates the manual's pictures: ``python -m tests.browser.screenshots``.

Given a folder, it saves every view there instead, to be looked through after a change of layout.
"""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from dashboards.pages import PAGES, view_keys
from tests.browser.chromium import launch
from tests.browser.serving import ROOT, dashboard
from tests.browser.visitor import Visitor

MANUAL = ROOT / "assets" / "screenshots"
LINKS = {name: f"page={name}" for name in PAGES} | {"compare": "page=compare&theme=dark"}
ANIMATED = "page=denoise&pdf=bimodal&trials=500&l_min=3&l_max=3&w_t=0.25&cycles=1&band=bootstrap"
WINDOWS = (3, 5, 7, 9, 12, 15, 18, 22, 26, 31, 36)
FRAME_MS = 220
# A phone's picture is made tall enough to show a whole view, which one would scroll through.
SCREENS = {"light": (1366, 768, "default"), "dark": (1366, 768, "dark"), "phone": (390, 1900, "default")}


def save_the_manuals(browser, url):
    for name, link in LINKS.items():
        visitor = Visitor(browser, url).open(link)
        visitor.wait_for_a_plot()
        visitor.wait_until_idle()
        visitor.page.screenshot(path=MANUAL / f"{name}.png")
        visitor.page.context.close()


def save_the_animation(browser, url):
    visitor = Visitor(browser, url, 1100, 720).open(ANIMATED)
    frames = []
    for window in WINDOWS:
        visitor.slider("l_min").fill(str(window))
        visitor.slider("l_min").blur()  # Its line of help would cover the other controls.
        visitor.wait_until_idle()
        frames.append(
            Image.open(io.BytesIO(visitor.page.screenshot())).convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
        )
    first, *others = frames + frames[-2:0:-1]
    first.save(MANUAL / "slider.gif", save_all=True, append_images=others, duration=FRAME_MS, loop=0)


def save_every_view(browser, url, folder):
    for screen, (width, height, theme) in SCREENS.items():
        for page in PAGES:
            visitor = Visitor(browser, url, width, height).open(f"page={page}&theme={theme}")
            for view in view_keys(page):
                visitor.open_view(view)
                visitor.eventually(lambda: visitor.link().get("view") == view and visitor.texts("caption") != "")  # noqa: B023
                visitor.wait_until_idle()
                visitor.page.screenshot(path=folder / f"{screen}-{page}-{view}.png")
            visitor.page.context.close()


def main():
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder, dashboard(folder) as server:
        browser = launch(playwright)
        if len(sys.argv) > 1:
            save_every_view(browser, server.url, Path(sys.argv[1]))
        else:
            save_the_manuals(browser, server.url)
            save_the_animation(browser, server.url)


if __name__ == "__main__":
    main()
