"""The bytes that all visitors' uploads may take together."""

from collections.abc import Hashable

from dashboards.serving.quota import Quota
from propest._core.errors import InputError

MEGABYTE = 10**6


class UploadBudget:
    def __init__(self, quota: Quota) -> None:
        self._quota = quota
        self._held: dict[Hashable, int] = {}

    def reserve(self, holder: Hashable, size: int) -> None:
        """Let the holder have this many bytes in place of what it has. If they are refused, it keeps what it has."""
        if size == 0:
            self.release(holder)
            return
        if size > self._quota.most:
            raise InputError(f"This server holds at most {self._quota.most // MEGABYTE:,} MB of files at a time.")
        others = sum(self._held.values()) - self._held.get(holder, 0)
        if not self._quota.claim(others + size):
            raise InputError("The server has no room for this file now. Try a smaller one, or try again later.")
        self._held[holder] = size

    def release(self, holder: Hashable) -> None:
        self._held.pop(holder, None)
        self._quota.record(sum(self._held.values()))
