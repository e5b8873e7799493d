"""A visitor's data, kept in their own browser, and brought back after a reload. The server stores nothing."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import panel as pn
import param

from dashboards.parts.controls import button
from dashboards.parts.form import Field, Group
from dashboards.parts.text import text, write
from dashboards.parts.transfer import CHUNK_BYTES, Transfer
from dashboards.serving import SHARED_COMPUTERS
from propest._core import limits
from propest._core.errors import InputError
from propest.models.core.links import Query, as_search, from_search
from propest.models.core.loading import OWN_DATA, Upload
from propest.models.core.model import Model

_DAYS = 7
_SETTING_OF_SOURCE = {"file": "upload", "pasted": "pasted"}
_WHERE = f"This browser keeps your data for {_DAYS} days, so that a reload brings them back. The server stores nothing."
_FAILED = "This browser cannot keep your data. After a reload you will have to bring them again."


@dataclass(frozen=True)
class _Entry:
    """What the browser holds for one setting. ``is_own`` says that this very tab brought it."""

    key: str
    setting: str
    name: str
    link: str
    is_own: bool

    @classmethod
    def read(cls, sent: Mapping[str, object]) -> "_Entry":
        key, setting, name, link = (str(sent[field]) for field in ("key", "setting", "name", "link"))
        return cls(key, setting, name, link, bool(sent["is_own"]))

    @property
    def title(self) -> str:
        return f"“{self.name}”" if self.name else "the text that you pasted"


class Keeper(pn.custom.JSComponent):
    """A tab gets its own data back unasked, and is offered those of an earlier tab.

    ``open_link`` and ``forget`` act on the pages. `offer` and `notice` are for the shell to place.
    """

    days = param.Integer(doc="How long the browser keeps data. With 0, it also drops what it has.")
    chunk = param.Integer(CHUNK_BYTES)

    _bundle = Path(__file__).with_name("keeper.js")

    def __init__(self, open_link: Callable[[dict[str, str]], None], forget: Callable[[], None]) -> None:
        super().__init__(days=0 if os.environ.get(SHARED_COMPUTERS) else _DAYS, height=0, margin=0)
        self._open_link = open_link
        self._forget_on_pages = forget
        self._model: Model | None = None
        self._entries: list[_Entry] = []
        # Whatever has been in this session once is never brought back unasked.
        self._seen: set[str] = set()
        self._transfers = {name: Transfer(limits.FILE_BYTES, partial(self._deliver, name), name) for name in OWN_DATA}

        self._offer_words = text()
        self._refusal = text(kind="error")
        again = button("Use it again", self._take_offer, style="primary")
        self._offer = Group(self._offer_words, again, self._forget_button(), style="row card offer", visible=False)
        self.offer = Group(self._offer, self._refusal)
        self._notice_words = text(kind="note")
        self.notice = Group(self._notice_words, self._forget_button(), style="control kept", visible=False)

    def watch(self, model: Model) -> None:
        """Call this once for each page that takes data."""
        names = [name for name in (*OWN_DATA, "source", "view") if name in model.settings]
        model.watch(lambda *_: self._look(), names)

    def turn_to(self, model: Model) -> None:
        self._model = model
        self._look()

    def note_link(self, query: Query) -> None:
        """So that a later tab can have the settings together with the data."""
        if self.days and (setting := _SETTING_OF_SOURCE.get(query.get("source", ""))):
            self._send_msg({"setting": setting, "link": as_search(query)})

    def _forget_button(self) -> Field:
        return button("Forget my data", self._forget, "Remove them from this browser, and from the server's memory.")

    def _handle_msg(self, message: dict[str, Any]) -> None:
        with pn.io.hold():
            if "entries" in message:
                self._entries = [_Entry.read(each) for each in message["entries"]]
                write(self._notice_words, _WHERE)
                pn.state.onload(self._look)  # A change that is made while the page loads may never be drawn.
            elif "failed" in message:
                write(self._notice_words, _FAILED)
                self.notice.update(visible=True)
            else:
                self._receive(message)

    def _receive(self, message: dict[str, Any]) -> None:
        try:
            self._transfers[message["setting"]].take(message)
        except InputError as error:
            write(self._refusal, f"Your data could not be brought back. {error}")

    def _deliver(self, setting: str, name: str, content: bytes) -> None:
        if self._model is None or setting not in self._model.awaited_settings():
            self._seen.discard(setting)  # The visitor has turned to something else meanwhile.
            return
        self._model.change(setting, content.decode(errors="replace") if setting == "pasted" else Upload(name, content))

    def _look(self) -> None:
        if (model := self._model) is None:
            return
        write(self._refusal, "")
        self._seen |= {name for name in OWN_DATA if name in model.settings and getattr(model, name)}
        for entry in self._entries:
            if entry.is_own and entry.setting in model.awaited_settings() - self._seen:
                self._restore(entry)

        offered = self._offered()
        if offered is not None:
            write(self._offer_words, f"This browser has kept {offered.title}.")
        self._offer.update(visible=offered is not None)
        self.notice.update(visible=bool(self._entries) and offered is None)

    def _offered(self) -> _Entry | None:
        """The latest table, until the visitor has one in this session."""
        model, kinds = self._model, set(_SETTING_OF_SOURCE.values())
        if model is None or "upload" not in model.settings or self._seen & kinds:
            return None
        wanted = (model.awaited_settings() & kinds) or kinds
        return next((entry for entry in self._entries if entry.setting in wanted), None)

    def _take_offer(self) -> None:
        if (entry := self._offered()) is None or self._model is None:
            return
        self._restore(entry)
        if entry.setting not in self._model.awaited_settings():
            source = "file" if entry.setting == "upload" else "pasted"
            self._open_link(from_search(entry.link) | {"source": source})
        self._look()

    def _restore(self, entry: _Entry) -> None:
        self._seen.add(entry.setting)
        self._send_msg({"restore": entry.key})

    def _forget(self) -> None:
        self._entries = []
        self._send_msg({"forget": True})
        self._forget_on_pages()
        for transfer in self._transfers.values():
            transfer.release()
        self._look()
