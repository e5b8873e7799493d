"""How a file or a paste reaches the server: the browser announces its name and size, and then sends it in chunks."""

from collections.abc import Callable, Hashable
from typing import Any, ClassVar, Protocol

import panel as pn

from propest._core.errors import InputError

# Well under the limit of a websocket message.
CHUNK_BYTES = 4_000_000


class Budget(Protocol):
    """The room that all visitors' data share. ``reserve`` raises an InputError when there is too little."""

    def reserve(self, holder: Hashable, size: int) -> None: ...

    def release(self, holder: Hashable) -> None: ...


class Transfer:
    """``deliver`` gets the name and the bytes. If they stay in a ``setting``, they count against the budget."""

    # A server sets this. A notebook has no other visitors to leave room for.
    budget: ClassVar[Budget | None] = None

    def __init__(self, most_bytes: int, deliver: Callable[[str, bytes], object], setting: str = "") -> None:
        self._most_bytes = most_bytes
        self._deliver = deliver
        self._name = ""
        self._size = 0
        self._missing = 0
        # None while nothing is awaited, so that the chunks of a refused file are dropped.
        self._chunks: list[bytes] | None = None
        self._budget = self.budget if setting else None
        # All of a visitor's pages share one file, and one paste.
        self._kept = id(pn.state.curdoc), setting
        self._arriving = object()
        if self._budget is not None:
            _release_with_the_session(self._budget, self._kept, self._arriving)

    @property
    def done(self) -> float | None:
        """The share that has arrived, or None if nothing is under way."""
        return None if self._chunks is None else 1 - self._missing / self._size

    def take(self, message: dict[str, Any]) -> None:
        """An InputError ends the transfer."""
        try:
            if "unreadable" in message:
                raise InputError("The browser could not read that. Choose a file, not a folder.")
            if "size" in message:
                self._begin(str(message["name"]), int(message["size"]))
            elif self._chunks is not None:
                self._chunks.append(bytes(message["chunk"]))
                self._missing -= len(self._chunks[-1])
            self._advance()
        except InputError:
            self._end()
            raise

    def release(self) -> None:
        """The setting has been emptied."""
        self._end()
        self._reserve(self._kept, 0)

    def _begin(self, name: str, size: int) -> None:
        if size > self._most_bytes:
            raise InputError(
                f"The {'file' if name else 'text'} is larger than the limit of {self._most_bytes // 10**6} MB."
            )
        if size < 0:
            raise InputError("A file's size cannot be negative.")
        # The last file stays in memory until this one has arrived.
        self._reserve(self._arriving, size)
        self._name = name
        self._size = size
        self._missing = size
        self._chunks = []

    def _advance(self) -> None:
        if self._chunks is None or self._missing > 0:
            return
        if self._missing < 0:
            raise InputError("The file changed while it was being sent. Choose it again.")
        content = b"".join(self._chunks)
        self._end()
        self._reserve(self._kept, len(content))
        self._deliver(self._name, content)

    def _end(self) -> None:
        self._chunks = None
        self._reserve(self._arriving, 0)

    def _reserve(self, holder: Hashable, size: int) -> None:
        if self._budget is not None:
            self._budget.reserve(holder, size)


def _release_with_the_session(budget: Budget, *holders: Hashable) -> None:
    def release(_: object) -> None:
        for holder in holders:
            budget.release(holder)

    pn.state.on_session_destroyed(release)
