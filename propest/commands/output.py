"""What commands write: tables to standard output or a file, and notes and progress to standard error."""

import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from propest._core.errors import InputError
from propest._core.notes import distinct, remarks_in, warnings_in
from propest._core.progress import Progress, Result
from propest.io.export import to_csv

if TYPE_CHECKING:
    import pandas as pd

    from propest.analyses import Analysis

# The work is a share of 1, so the bar shows times and no count of items.
_BAR_FORMAT = "{l_bar}{bar}| {elapsed} so far, {remaining} left"
# Often enough to look alive, and seldom enough for a log file.
_REDRAW_SECONDS = 0.5


def print_notes(notes: Iterable[str]) -> None:
    """The warnings first."""
    listed = distinct(notes)
    for note in warnings_in(listed):
        print(f"Warning: {note}", file=sys.stderr)
    for note in remarks_in(listed):
        print(f"Note: {note}", file=sys.stderr)


def print_account(analysis: "Analysis") -> None:
    """What was counted, and the notes."""
    print(f"Counted. {analysis.counted!r}", file=sys.stderr)
    print_notes(analysis.notes)


def with_progress_bar(steps: Iterator[Progress[Result]]) -> Result:
    """Do all the steps, and return the last one's result."""
    from tqdm import tqdm

    with tqdm(total=1.0, bar_format=_BAR_FORMAT, mininterval=_REDRAW_SECONDS) as bar:
        for step in steps:
            done = min(step.done, 1.0)
            bar.update(done - bar.n)
    return step.result


def check_writable(path: str | None, argument: str = "out") -> None:
    """Refuse before the work, not after it."""
    if path is None:
        return
    target = Path(path)
    if target.is_dir() or not os.access(target.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: it must be a file in a folder that exists and is writable.", argument)


def print_table(frame: "pd.DataFrame", path: str | None = None) -> None:
    write(to_csv(frame), path)


def write(content: str, path: str | None) -> None:
    """To the file, or else to standard output."""
    if path is None:
        sys.stdout.write(content)
        return
    try:
        Path(path).write_text(content, encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
