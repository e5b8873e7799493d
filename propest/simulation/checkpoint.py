"""A study's finished cells on disk, one line of JSON each, so that an interrupted study can resume."""

import json
from pathlib import Path

import numpy as np

from propest._core import formats
from propest._core.errors import InputError
from propest.simulation.tally import Tally

FORMAT, VERSION = "propest-checkpoint", 1


class Checkpoint:
    """A cell's key holds all that its result depends on, so cells of another study are never mistaken for it."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        self.cells: dict[str, Tally] = {}
        self.reused = 0
        try:
            header, *lines = (self.path.read_bytes() if self.path.exists() else b"").split(b"\n")
        except OSError as error:
            raise InputError(f"Cannot read {self.path}: {error.strerror}.") from None
        if not header:
            self._append({"format": FORMAT, "version": VERSION}, "")
            return
        formats.parse(header, FORMAT, VERSION)
        for line in lines:
            try:
                cell = json.loads(line)
                sums, examples = np.array(cell["sums"], dtype=np.float64), np.array(cell["examples"], dtype=np.float64)
                self.cells[cell["key"]] = Tally(cell["runs"], cell["sn"], cell["sn_squared"], sums, examples)
            except (ValueError, KeyError, TypeError):
                continue  # The interruption cut this line short, so its cell is simply run again.

    def find(self, key: str) -> Tally | None:
        self.reused += key in self.cells
        return self.cells.get(key)

    def record(self, key: str, tally: Tally) -> None:
        self._append(
            {"key": key, **vars(tally), "sums": tally.sums.tolist(), "examples": tally.examples.tolist()}, "\n"
        )

    def _append(self, record: dict, separator: str) -> None:
        try:
            with self.path.open("a", encoding="utf-8") as file:
                file.write(separator + json.dumps(record))
        except OSError as error:
            raise InputError(f"Cannot write {self.path}: {error.strerror}.") from None
