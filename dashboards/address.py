"""The browser's address, which is always that of the picture, and a short form of it to hand out."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import panel as pn

from dashboards import short_links
from propest._core.resources import ASSETS
from propest.models.core.links import Query, as_search, from_search, settings_in
from propest.models.core.loading import OWN_SOURCES

LESSON, STEP = "lesson", "lesson_step"
# A change in one of these makes an entry in the browser's history. Any other only rewrites the latest entry.
_PLACE = ("page", "view", LESSON, STEP)
# Browsers limit how often a page may rewrite its address.
_DELAY_MS = 400
_STYLESHEET = (ASSETS / "web" / "address.css").read_text(encoding="utf-8")
_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")


class Address(pn.custom.JSComponent):
    """``current`` gives the link of the picture, ``open_link`` follows one, and ``written`` is told of each address."""

    _bundle = Path(__file__).with_name("address.js")

    def __init__(
        self, current: Callable[[], Query], open_link: Callable[[Query], object], written: Callable[[Query], object]
    ) -> None:
        super().__init__(stylesheets=[_STYLESHEET], margin=0)
        self._current = current
        self._open_link = open_link
        self._written = written
        self._document = pn.state.curdoc
        self._shown: Query | None = None
        self._due: Query | None = None
        self._is_held = False
        self._is_timer_set = False
        self._jumps = 0

    def start(self) -> None:
        """Call this once the page has loaded."""
        self._write(self._current())

    def follow(self, *_: object) -> None:
        """Something that a link holds has changed."""
        if self._shown is None or self._is_held:
            return
        query = self._current()
        if any(query.get(name) != self._shown.get(name) for name in _PLACE):
            self._write_what_is_due()
            self._write(query, is_new_entry=True)
            return
        self._due = query
        if not self._is_timer_set and self._document.session_context:
            self._is_timer_set = True
            self._document.add_timeout_callback(self._on_timer, _DELAY_MS)

    @contextmanager
    def held(self) -> Iterator[None]:
        """Several changes make one entry."""
        was_held, self._is_held = self._is_held, True
        try:
            yield
        finally:
            self._is_held = was_held
            self.follow()

    def _on_timer(self) -> None:
        self._is_timer_set = False
        self._write_what_is_due()

    def _write_what_is_due(self) -> None:
        if self._due is not None:
            self._write(self._due)

    def _write(self, query: Query, is_new_entry: bool = False) -> None:
        self._shown, self._due = query, None
        self._send_msg({"search": as_search(query), "is_new_entry": is_new_entry, "jumps": self._jumps})
        self._written(query)

    def _handle_msg(self, message: dict[str, Any]) -> None:
        if "share" in message:
            self._send_msg(to_share(str(message["share"]), self._current()))
            return
        self._jumps = int(message["jumps"])
        self._shown = self._due = None
        try:
            with pn.io.hold():
                self._open_link(from_search(str(message["search"])))
        finally:
            self.start()


def to_share(server: str, query: Mapping[str, str]) -> dict[str, str]:
    """The short link, its QR code as an image's address, and what its reader should know."""
    import segno

    link = server + as_search(short_links.shortened(settings_in(query)))
    advice = []
    if query.get("source") in OWN_SOURCES.values():
        advice.append("It holds your settings, but not your data.")
    if urlsplit(server).hostname in _THIS_COMPUTER:
        advice.append("It works only on this computer. For a class, open the dashboard by its name on the network.")
    try:
        code = segno.make_qr(link).png_data_uri(scale=8)
    except segno.DataOverflowError:
        code = ""
        advice.append("It is too long for a QR code.")
    return {"link": link, "qr": code, "advice": " ".join(advice)}
