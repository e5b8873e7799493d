"""Ranking the code pages that a text which is not UTF-8 may be in.

chardet scores each by its pairs of letters. A short table gives it little to go on, so a reading that spells
impossible words is marked down, and the commoner code page wins where the scores are close.
"""

import codecs
import re
from dataclasses import dataclass
from typing import NamedTuple

from propest.io.orthography import plausibility
from propest.io.steps import steps_of


class CodePage(NamedTuple):
    """``weight`` multiplies the detector's score. ``scored_as`` is its name there, if that is another."""

    label: str
    weight: float = 1.0
    scored_as: str = ""


WESTERN = "cp1252"
# Chosen so that short Western files stay Western, on tests/io/short_files.py.
_COMMON, _RARE = 2.2, 0.6
CODE_PAGES = {
    WESTERN: CodePage("Western", _COMMON),
    "cp1250": CodePage("Central European"),
    "cp1251": CodePage("Cyrillic"),
    "cp1253": CodePage("Greek"),
    "cp1254": CodePage("Turkish"),
    "cp1255": CodePage("Hebrew"),
    "cp1256": CodePage("Arabic"),
    "cp1257": CodePage("Baltic"),
    "cp874": CodePage("Thai"),
    "cp932": CodePage("Japanese"),
    "cp949": CodePage("Korean"),
    "gbk": CodePage("Simplified Chinese", scored_as="gb18030"),
    "cp950": CodePage("Traditional Chinese", scored_as="big5hkscs"),
    "mac_roman": CodePage("Western, Mac", _RARE),
    "cp850": CodePage("Western, DOS", _RARE),
    "iso8859-2": CodePage("Central European, Unix", _RARE),
    "cp866": CodePage("Cyrillic, DOS", _RARE),
    "koi8-r": CodePage("Cyrillic, Unix", _RARE),
    "euc_jp": CodePage("Japanese, Unix", scored_as="euc_jis_2004"),
}
_CELL = re.compile(rb'[^\0-\x1f",;]{1,200}')
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_WINDOW_BYTES, _CELLS_SAMPLED = 2**18, 200
# Added to every score, so that spelling decides where the detector knows nothing.
_LEAST_SCORE = 0.01
# A reading with this share of the best one's score is its rival.
_CLOSE = 0.4
_MOST_READINGS, _CELLS_SHOWN, _LONGEST_SHOWN = 3, 3, 24


@dataclass(frozen=True)
class Reading:
    """``sample`` holds a few of the file's cells as this encoding spells them."""

    encoding: str
    sample: tuple[str, ...]

    @property
    def label(self) -> str:
        return CODE_PAGES[self.encoding].label


class _Candidate(NamedTuple):
    encoding: str
    cells: tuple[str, ...]
    score: float


def likely_readings(data: bytes) -> list[Reading]:
    """The likeliest reading, and then those that come close and spell something differently."""
    ranked = sorted(_candidates(_sampled_cells(data)), key=lambda each: -each.score)
    close: dict[tuple[str, ...], _Candidate] = {}
    for each in ranked:
        is_close = not close or each.score >= _CLOSE * next(iter(close.values())).score
        if is_close and each.cells not in close and len(close) < _MOST_READINGS and _decodes(data, each.encoding):
            close[each.cells] = each
    spellings = list(zip(*close, strict=True))
    telling = sorted(range(len(spellings)), key=lambda place: -len(set(spellings[place])))[:_CELLS_SHOWN]
    return [
        Reading(each.encoding, tuple(each.cells[place][:_LONGEST_SHOWN] for place in telling))
        for each in close.values()
    ]


def _sampled_cells(data: bytes) -> list[bytes]:
    """Distinct cells that are not ASCII, wherever they stand. No code page has these separators within a letter."""
    cells: dict[bytes, None] = {}
    for step in steps_of(data):
        if len(cells) < _CELLS_SAMPLED and (found := not step.isascii() and _NOT_ASCII.search(step)):
            start = step.rfind(b"\n", 0, found.start()) + 1
            window = _CELL.findall(step, max(start, found.start() - _WINDOW_BYTES), found.start() + _WINDOW_BYTES)
            cells |= dict.fromkeys(cell.strip() for cell in window if not cell.isascii())
    return list(cells)[:_CELLS_SAMPLED]


def _candidates(cells: list[bytes]) -> list[_Candidate]:
    import chardet

    names = {codecs.lookup(page.scored_as or name).name: name for name, page in CODE_PAGES.items()}
    sample = b"".join(b" " + cell for cell in cells) + b" "
    found = chardet.detect_all(sample, ignore_threshold=True, include_encodings=names, compat_names=False)
    scores = {names.get(codecs.lookup(each["encoding"]).name): each["confidence"] for each in found if each["encoding"]}
    candidates = []
    for name, page in CODE_PAGES.items():
        texts = tuple(cell.decode(name, "ignore") for cell in cells)
        score = (
            page.weight
            * (scores.get(name, 0) + _LEAST_SCORE)
            * plausibility(" ".join(texts), is_western=name == WESTERN)
        )
        candidates.append(_Candidate(name, texts, score))
    return candidates


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        for _ in codecs.iterdecode(steps_of(data), encoding):
            pass
    except UnicodeDecodeError:
        return False
    return True
