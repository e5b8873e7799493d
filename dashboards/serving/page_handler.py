"""Answers the request for the page itself."""

import re
from typing import Any, ClassVar

from panel.io.server import DocHandler

_LIBRARY = re.compile(r'<script type="(?:esms-options">[^<]*|text/javascript" src="static/[^"]*">)</script>')
_START = '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
# A browser hides why a websocket was refused, and a proxy may rewrite the Host header. So the page itself asks.
_ASK_ABOUT_ORIGIN = """<script>
fetch("origin-check", {method: "POST"}).then((reply) => reply.ok ? reply.text() : "").then((refusal) => {
    if (!refusal) return
    const notice = document.createElement("p")
    notice.role = "alert"
    notice.textContent = refusal
    notice.style.cssText = `position: fixed; inset: 0; z-index: 3000; margin: 0; padding: 3em;
        background: #fff; color: #000; font: 18px sans-serif`
    document.body.append(notice)
}).catch(() => {})
</script>"""


class PageHandler(DocHandler):
    """Sends the script tags first, so that the browser loads its libraries while the server builds the session.

    Both take about as long. The tags are those of the last page that was served.
    """

    _libraries: ClassVar[list[str]] = []

    def prepare(self) -> Any:
        self._sent: list[str] = []
        return super().prepare()

    async def get(self, *args: object, **kwargs: object) -> None:
        if self._libraries:
            self._sent = self._libraries
            self.set_header("Cache-Control", "no-store")
            super().write(_START + "".join(self._sent))
            self.flush()
        await super().get(*args, **kwargs)

    def write(self, page: str) -> None:
        if libraries := _LIBRARY.findall(page):
            PageHandler._libraries = libraries
        if self._sent and "<head>" in page:
            opening, _, page = page.partition("<head>")
            # A browser adds the attributes of a second html tag to the first.
            page = opening[opening.index("<html") :] + page
        for tag in self._sent:
            page = page.replace(tag, "")
        before, end, after = page.rpartition("</body>")
        super().write(before + _ASK_ABOUT_ORIGIN + end + after if end else page)
