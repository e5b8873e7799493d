"""What an xls workbook will expand to, found from its records before the library lays out all of its sheets."""

import io
import struct
from collections.abc import Iterator

import olefile

from propest.io.sheet_xml import Extent, SheetScan

# The kinds of record, as Microsoft's specification MS-XLS numbers them.
_END, _SHEET, _SHARED_TEXTS, _CONTINUED, _SHARED_TEXT_CELL, _RUN_OF_NUMBERS = 0x0A, 0x85, 0xFC, 0x3C, 0xFD, 0xBD
_CELLS = frozenset([0x06, 0xD6, 0x203, 0x204, 0x205, 0x27E, _SHARED_TEXT_CELL, _RUN_OF_NUMBERS])
# The flags of a shared text.
_IS_WIDE, _HAS_PHONETICS, _HAS_FORMATS = 1, 4, 8
_FORMAT_BYTES = 4
_LAST_COLUMN_BYTES = 2


def check_xls(data: bytes) -> None:
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        name = next(filter(container.exists, ("Workbook", "Book")), None)
        if name is None:  # The library says what it is instead.
            return
        stream = container.openstream(name).read()

    sheet_starts = []
    shared: list[bytes] = []
    continued_kind = None
    for kind, record in _records(stream, 0):
        continued_kind = continued_kind if kind == _CONTINUED else kind
        if kind == _SHEET:
            sheet_starts.append(int.from_bytes(record[:4], "little"))
        elif continued_kind == _SHARED_TEXTS:
            shared.append(record)

    lengths = dict(enumerate(_shared_lengths(shared)))
    extent = Extent()
    for start in sheet_starts:
        _scan_sheet(_records(stream, start), SheetScan(extent), lengths)


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The kind and the content of each, up to the end of the sheet or of the workbook's own part."""
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        if kind == _END:
            return
        yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size


def _scan_sheet(records: Iterator[tuple[int, bytes]], sheet: SheetScan, lengths: dict[int, int]) -> None:
    for kind, record in records:
        if kind not in _CELLS:
            continue
        row, column = struct.unpack_from("<HH", record)
        if kind == _RUN_OF_NUMBERS:
            column = int.from_bytes(record[-_LAST_COLUMN_BYTES:], "little")
        if row >= sheet.height or column >= sheet.width:
            sheet.reach(row + 1, column + 1)
        if kind == _SHARED_TEXT_CELL:
            sheet.extent.add(text=lengths.get(struct.unpack_from("<6xI", record)[0], 0))


def _shared_lengths(records: list[bytes]) -> Iterator[int]:
    """A text may run on into the next record, which then starts with a flag for the width of its letters."""
    table = b"".join(records)
    sizes = map(len, records)
    record_end = next(sizes, 0)
    at = 8  # After two counts.
    while at + 3 <= len(table):
        while at >= record_end:
            record_end += next(sizes)
        letters, flags = struct.unpack_from("<HB", table, at)
        yield letters
        at += 3
        trailing = 0
        if flags & _HAS_FORMATS:
            trailing += _FORMAT_BYTES * int.from_bytes(table[at : at + 2], "little")
            at += 2
        if flags & _HAS_PHONETICS:
            trailing += int.from_bytes(table[at : at + 4], "little")
            at += 4
        width = 2 if flags & _IS_WIDE else 1
        while at + letters * width > record_end and record_end < len(table):
            letters -= (record_end - at) // width
            width = 2 if table[record_end] & _IS_WIDE else 1
            at = record_end + 1
            record_end += next(sizes)
        at += letters * width + trailing
