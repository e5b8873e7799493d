"""Fields that send a file to the visitor, or take one from them."""

from collections.abc import Callable, Hashable
from typing import Any, ClassVar, Protocol

import panel as pn

from dashboards.parts.controls import button
from dashboards.parts.form import Field, Group
from dashboards.parts.text import text, write
from propest._core import formats
from propest._core.errors import InputError


def download(label: str, file_name: str, content: Callable[[], bytes], hint: str = "") -> Field:
    """``content`` may raise an InputError, which is shown beside the button."""

    def send() -> None:
        try:
            made.send_file(file_name, content())
        except InputError as error:
            write(refusal, str(error))
        else:
            write(refusal, "")

    refusal = text(kind="error")
    made = Group(button(label, send, hint), refusal, style="download")
    return made


class Budget(Protocol):
    """The room that all visitors' files share. ``reserve`` raises an InputError when there is too little."""

    def reserve(self, holder: Hashable, size: int) -> None: ...

    def release(self, holder: Hashable) -> None: ...


class FileChooser(Group):
    """The browser announces a file's name and size, and then sends it in chunks.

    ``receive`` may raise an InputError, which is shown here. ``is_kept`` says that it holds on to the file.
    """

    # A server sets this. A notebook has no other visitors to leave room for.
    budget: ClassVar[Budget | None] = None

    def __init__(
        self, label: str, hint: str, most_bytes: int, receive: Callable[[str, bytes], object], is_kept: bool = True
    ) -> None:
        self._button = Field("file", self._take, label=label, hint=hint, largest=most_bytes)
        self._error = text(kind="error")
        super().__init__(self._button, self._error)
        self._most_bytes = most_bytes
        self._deliver = receive
        self._name = ""
        self._size = 0
        self._missing = 0
        # None while no file is awaited, so that the chunks of a refused one are dropped.
        self._chunks: list[bytes] | None = None
        self._budget = self.budget if is_kept else None
        self._kept_bytes = 0
        if (budget := self._budget) is not None:
            holder = self.id
            pn.state.on_session_destroyed(lambda _: budget.release(holder))

    def _take(self, message: dict[str, Any]) -> None:
        try:
            if "unreadable" in message:
                raise InputError("The browser could not read that. Choose a file, not a folder.")
            if "size" in message:
                self._begin(str(message["name"]), int(message["size"]))
            elif self._chunks is not None:
                self._chunks.append(bytes(message["chunk"]))
                self._missing -= len(self._chunks[-1])
            self._advance()
        except InputError as error:
            self._end()
            write(self._error, str(error))

    def _begin(self, name: str, size: int) -> None:
        write(self._error, "")
        if size > self._most_bytes:
            raise InputError(f"The file is larger than the limit of {self._most_bytes // 10**6} MB.")
        if size < 0:
            raise InputError("A file's size cannot be negative.")
        # The last file stays in memory until this one has arrived.
        self._reserve(self._kept_bytes + size)
        self._name = name
        self._size = size
        self._missing = size
        self._chunks = []

    def _advance(self) -> None:
        if self._chunks is None:
            return
        if self._missing < 0:
            raise InputError("The file changed while it was being sent. Choose it again.")
        if self._missing:
            self._button.update(doing=f"Receiving, {1 - self._missing / self._size:.0%}")
            return
        content = b"".join(self._chunks)
        try:
            self._deliver(self._name, content)
            self._kept_bytes = len(content)
        finally:
            self._end()

    def _end(self) -> None:
        self._chunks = None
        self._reserve(self._kept_bytes)
        self._button.update(doing="")

    def _reserve(self, size: int) -> None:
        if self._budget is not None:
            self._budget.reserve(self.id, size)


class SaveAndLoad(Group):
    """Two buttons for a small JSON file. ``load`` may raise an InputError, which is shown here."""

    def __init__(self, what: str, save: Callable[[], str], load: Callable[[bytes], object]) -> None:
        self.download = download(f"Save {what}", f"{what}.json", lambda: save().encode())
        hint = f"A file that Save {what} wrote."
        chooser = FileChooser(
            f"Load {what}", hint, formats.LARGEST_BYTES, lambda _, content: load(content), is_kept=False
        )
        super().__init__(self.download, chooser, style=f"control setting-{what}-file")
