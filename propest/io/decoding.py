"""From a file's bytes to text."""

import codecs
import re

from propest._core.errors import InputError
from propest._core.notes import warning

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp932", "gbk"]
# These are not character sets, and some take time that is quadratic in the file's size.
_NOT_CHARACTER_SETS = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined")
_SAMPLE_BYTES = 65_536


def decode(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """Return the text, with every line ending in a line feed, and a note if the encoding is a guess."""
    notes: list[str] = []
    encoding = encoding or _marked_encoding(data)
    if encoding is None:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text, notes = _not_quite_utf8(data)
    else:
        text = _decode_as(data, encoding)
    text = text.rstrip("\x00\x1a")
    if "\x00" in text or re.search(r"[\x01-\x08\x0e-\x19]", text[:_SAMPLE_BYTES]):
        raise InputError(
            "The file is in no format that can be read: it holds binary data. Save the table as CSV or xlsx."
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff"), notes


def _not_quite_utf8(data: bytes) -> tuple[str, list[str]]:
    text = data.decode("utf-8", "replace")
    damaged, accented = text.count("\ufffd"), len(text) - len(text.encode("ascii", "ignore"))
    # A code page's bytes rarely form UTF-8 by chance.
    if accented > 3 * damaged:
        return text, [warning(f"{damaged:,} byte(s) of this UTF-8 file are damaged, and show as \ufffd.", "encoding")]
    encoding = _likeliest_code_page(data)
    note = f"The file is not UTF-8, and was read as {encoding}. If names look wrong, set the encoding."
    return _decode_as(data, encoding), [warning(note, "encoding")]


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


def _likeliest_code_page(data: bytes) -> str:
    import charset_normalizer

    words = b" ".join(word[0] for word in re.finditer(rb"[A-Za-z\x80-\xff]+", data[:_SAMPLE_BYTES]))
    # Western text has accents here and there, which gives a detector too little to go on.
    if not re.search(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{3}", words):
        return "cp1252"
    best = charset_normalizer.from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
