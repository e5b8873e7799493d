"""Text that stays text, fits its room, and has a font."""

import re
from collections.abc import Iterable

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font
from matplotlib.textpath import text_to_path

# It comes with Matplotlib, and has Latin, Greek, Cyrillic, Arabic and Hebrew.
_USUAL_FONT = "DejaVu Sans"
# Matplotlib's font of boxes claims every character, and its TeX fonts have their own encodings.
_NOT_FOR_TEXT = ("Last Resort", "cm")
# A line breaks between phrases if it can, else between words, else anywhere.
_BREAKS = (re.compile(r"(?<=  )(?! )|(?<=, )"), re.compile(r"(?<= )"), re.compile(r"(?<=.)"))
# A longer label is a stray paragraph, which would be slow to wrap and would crowd out the data.
_LONGEST_LABEL = 300


def literal(text: str) -> str:
    """Matplotlib would read what stands between two dollar signs as TeX."""
    return text.replace("$", r"\$")


def printable(text: str) -> str:
    """No font has control characters, and XML forbids most."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def width_of(text: str, size: float) -> float:
    """Of the longest line, in points."""
    font = FontProperties(size=size)
    return max(text_to_path.get_text_width_height_descent(line, font, False)[0] for line in text.split("\n"))


def wrapped(text: str, size: float, room: float) -> str:
    kept = text if len(text) <= _LONGEST_LABEL else text[:_LONGEST_LABEL] + "…"
    return "\n".join(line.strip() for line in _lines(printable(kept), size, room, _BREAKS))


def _lines(text: str, size: float, room: float, breaks: tuple[re.Pattern[str], ...]) -> list[str]:
    if not breaks or width_of(text.strip(), size) <= room:
        return [text]
    lines: list[str] = []
    for piece in breaks[0].split(text):
        if lines and width_of((lines[-1] + piece).strip(), size) <= room:
            lines[-1] += piece
        else:
            lines += _lines(piece, size, room, breaks[1:])
    return lines


def further_fonts(texts: Iterable[str]) -> tuple[list[str], str]:
    """The installed fonts that these texts need beside the usual one, and the characters that none has."""
    lacking = _not_in(font_manager.findfont(_USUAL_FONT), set(printable("".join(texts))))
    families = []
    for font in font_manager.fontManager.ttflist:
        if not lacking:
            break
        if font.style != "normal" or font.weight not in (400, "normal") or font.name.startswith(_NOT_FOR_TEXT):
            continue
        if (left := _not_in(font.fname, lacking)) != lacking:
            families.append(font.name)
            lacking = left
    return families, "".join(sorted(lacking))


def _not_in(path: str, characters: set[str]) -> set[str]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):  # It was removed since Matplotlib listed it.
        return characters
    return {each for each in characters if not font.get_char_index(ord(each))}
