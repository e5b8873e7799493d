"""From a file's bytes to text."""

import codecs
import re
from dataclasses import dataclass

from propest._core.errors import InputError
from propest._core.notes import warning
from propest.io.code_pages import WESTERN, Reading, likely_readings
from propest.io.steps import runs_of_lines, steps_of

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# These are not character sets, and some take time that is quadratic in the file's size.
_NOT_CHARACTER_SETS = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined")
_SAMPLE_BYTES = 65_536


@dataclass(frozen=True)
class Decoded:
    """``notes`` say if the encoding is a guess. ``readings`` are the likely ones, if more than one is."""

    text: str
    notes: tuple[str, ...] = ()
    readings: tuple[Reading, ...] = ()


def decode(data: bytes, encoding: str | None) -> Decoded:
    """Line feeds part the lines of the text, whatever the file has."""
    if marked := _marked_encoding(data):
        return Decoded(_tidied(_decode_as(data, encoding or marked)))
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError:
        return _not_quite_utf8(data, encoding)
    return Decoded(_tidied(_decode_as(data, encoding) if encoding else text))


def _tidied(text: str) -> str:
    text = text.rstrip("\x00\x1a")
    if "\x00" in text or re.search(r"[\x01-\x08\x0e-\x19]", text[:_SAMPLE_BYTES]):
        raise InputError(
            "The file is in no format that can be read: it holds binary data. Save the table as CSV or xlsx."
        )
    if "\r" in text:
        text = _with_line_feeds(text)
    return text.lstrip("\ufeff")


def _with_line_feeds(text: str) -> str:
    runs = ((run + "\n").replace("\r\r\n", "\n").replace("\r\n", "\n") for run in runs_of_lines(text))
    return "".join(run.replace("\r", "\n") for run in runs)[:-1]


def _not_quite_utf8(data: bytes, encoding: str | None) -> Decoded:
    """The readings are found even if the encoding is given, so that a page can go on offering them."""
    damaged = 0 if encoding else _damaged_bytes(data)
    if damaged:
        note = f"{damaged:,} byte(s) of this UTF-8 file are damaged, and show as \ufffd."
        return Decoded(_tidied(data.decode("utf-8", "replace")), (warning(note, "encoding"),))

    readings = likely_readings(data)
    chosen = encoding or (readings[0].encoding if readings else WESTERN)
    text = _tidied(_decode_as(data, chosen))
    notes = () if encoding else (_guess_note(chosen, readings),)
    return Decoded(text, notes, tuple(readings) if len(readings) > 1 else ())


def _damaged_bytes(data: bytes) -> int:
    """How many bytes are not UTF-8, or 0 if the file is in a code page, whose bytes rarely form UTF-8 by chance."""
    damaged = accented = 0
    for text in codecs.iterdecode(steps_of(data), "utf-8", "replace"):
        damaged += text.count("\ufffd")
        accented += len(text) - len(text.encode("ascii", "ignore"))
    return damaged if accented > 3 * damaged else 0


def _guess_note(encoding: str, readings: list[Reading]) -> str:
    guess = f"The file is not UTF-8, and was read as {encoding}"
    if len(readings) < 2:
        return warning(f"{guess}. If names look wrong, set the encoding.", "encoding")
    best, *others = readings
    rivals = " or ".join(f"{each.encoding} ({each.sample[0]!r})" for each in others)
    return warning(f"{guess} ({best.sample[0]!r}). It may be {rivals} instead. If so, set the encoding.", "encoding")


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in _NOT_CHARACTER_SETS:
            raise LookupError
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(
            f"The file is not {encoding} text (see byte {error.start:,}). Set another encoding.", "encoding"
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {encoding[:50]!r}; try utf-8, utf-16 or cp1252.", "encoding") from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 still shows: digits and separators have a zero in every other byte.
    even, odd = data[0:_SAMPLE_BYTES:2], data[1:_SAMPLE_BYTES:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 10:
            return encoding
    return None
