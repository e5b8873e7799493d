"""Fields that send a file to the visitor, or take one from them."""

from collections.abc import Callable
from typing import Any

from dashboards.parts.controls import button
from dashboards.parts.form import Field, Group
from dashboards.parts.text import text, write
from dashboards.parts.transfer import CHUNK_BYTES, Transfer
from propest._core import formats
from propest._core.errors import InputError


class Download(Group):
    """``content`` may raise an InputError, which is shown beside the button."""

    def __init__(self, label: str, file_name: str, content: Callable[[], bytes], hint: str = "") -> None:
        self._file_name = file_name
        self._content = content
        self._button = button(label, self._send_file, hint)
        self._refusal = text(kind="error")
        super().__init__(self._button, self._refusal, style="download")

    def drop_refusal(self) -> None:
        write(self._refusal, "")

    def _send_file(self) -> None:
        self.drop_refusal()
        try:
            self._button.send({"name": self._file_name, "content": self._content()})
        except InputError as error:
            write(self._refusal, str(error))


class Inlet(Group):
    """A field of the kind "file" or "lines", which sends by a `Transfer`, and its refusal.

    ``deliver`` may raise an InputError, which is shown here too.
    """

    def __init__(
        self,
        kind: str,
        most_bytes: int,
        deliver: Callable[[str, bytes], object],
        setting: str = "",
        **properties: Any,
    ) -> None:
        self.field = Field(kind, self.take, largest=most_bytes, chunk=CHUNK_BYTES, setting=setting, **properties)
        self._refusal = text(kind="error")
        self._transfer = Transfer(most_bytes, deliver, setting)
        super().__init__(self.field, self._refusal)

    def take(self, message: dict[str, Any]) -> None:
        if "size" in message:
            self.drop_refusal()
        try:
            self._transfer.take(message)
        except InputError as error:
            write(self._refusal, str(error))
        done = self._transfer.done
        self.field.update(doing="" if done is None else f"Receiving, {done:.0%}")

    def drop_refusal(self, *_: object) -> None:
        write(self._refusal, "")


class SaveAndLoad(Group):
    """Two buttons for a small JSON file. ``load`` may raise an InputError, which is shown here."""

    def __init__(self, what: str, save: Callable[[], str], load: Callable[[bytes], object]) -> None:
        self.download = Download(f"Save {what}", f"{what}.json", lambda: save().encode())
        hint = f"A file that Save {what} wrote."
        chooser = Inlet(
            "file", formats.LARGEST_BYTES, lambda _, content: load(content), label=f"Load {what}", hint=hint
        )
        super().__init__(self.download, chooser, style=f"control setting-{what}-file")
