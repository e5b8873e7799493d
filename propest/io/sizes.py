"""The limits on what a file expands to, and the errors of the libraries that unpack it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import python_calamine

from propest._core import limits
from propest._core.errors import InputError

# Measurements and answers take a bit a cell or more, however well they are packed. This is a quarter of a bit.
_MOST_CELLS_A_BYTE = 32


@contextmanager
def refusing_damage(kind: str) -> Iterator[None]:
    """Each library fails on a damaged file in its own way, and a panic in Rust is not even an Exception."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except python_calamine.PasswordError:
        raise InputError("The workbook has a password. Save it without one.") from None
    except BaseException as error:
        raise InputError(f"The file is not a readable {kind} ({str(error)[:100]}).") from None


def check_unpacked_size(size: int) -> None:
    if size > limits.UNPACKED_WORKBOOK_BYTES:
        raise InputError(f"The file unpacks to more than the limit of {limits.UNPACKED_WORKBOOK_BYTES // 10**6} MB.")


def check_text_size(size: int) -> None:
    if size > limits.UNPACKED_WORKBOOK_BYTES:
        raise InputError(
            f"The cells hold more than the limit of {limits.UNPACKED_WORKBOOK_BYTES // 10**6} MB of text, "
            "counting each repeat. Leave out the columns of long text."
        )


def check_cells(cells: int) -> None:
    if cells > limits.WORKBOOK_CELLS:
        raise InputError(f"The table spans more than the limit of {limits.WORKBOOK_CELLS:,} cells. Save it as CSV.")


def check_columns(columns: int) -> None:
    if columns > limits.COLUMNS:
        raise InputError(f"The table has {columns:,} columns; the limit is {limits.COLUMNS:,}.")


def is_overpacked(cells: int, packed_bytes: int) -> bool:
    """Whether a small file asks for a huge table, as only endless repeats can."""
    return cells > max(limits.WORKBOOK_CELLS, _MOST_CELLS_A_BYTE * packed_bytes)


def check_packing(cells: int, packed_bytes: int) -> None:
    if is_overpacked(cells, packed_bytes):
        raise InputError(
            f"The file unpacks to more than {limits.WORKBOOK_CELLS:,} cells, which is the limit for a file that is "
            "packed so tightly. Save it as plain CSV."
        )


def text_size(rows: Iterable[Sequence[object]]) -> int:
    return sum(len(cell) for row in rows for cell in row if isinstance(cell, str))
