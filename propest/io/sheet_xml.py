"""What the XML of an xlsx or ods workbook will expand to, found before the library lays it out.

The XML is parsed, not searched, since one cell can be spelt in many ways. It is streamed, to refuse early.
"""

import functools
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from propest.io.cells import UNSTORED_FORMULA
from propest.io.sizes import check_cells, check_text_size

Attributes = dict[str, str]

_CHUNK_BYTES = 2**18
# A longer tag would be parsed again with each chunk.
_LONGEST_TAG = 2**23
# Careless programs write these, though XML forbids them.
_CONTROLS = bytes(code for code in range(32) if code not in b"\t\n\r")


@dataclass
class Extent:
    """Cells and characters, which are held against the limits as they grow."""

    cells: int = 0
    text: int = 0

    def add(self, cells: int = 0, text: int = 0) -> None:
        self.cells += cells
        self.text += text
        check_cells(self.cells)
        check_text_size(self.text)


@dataclass
class SheetScan:
    """``failures`` has the errors and the formulas without a value, which the library gives as empty cells."""

    extent: Extent
    height: int = 0
    width: int = 0
    failures: dict[tuple[int, int], str] = field(default_factory=dict)

    def reach(self, row: int, column: int) -> None:
        """The library lays out the whole rectangle, so a lone far cell counts for all of it."""
        before = self.height * self.width
        self.height = max(self.height, row)
        self.width = max(self.width, column)
        self.extent.add(cells=self.height * self.width - before)


class Xlsx:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._parts = {part.lower().replace("\\", "/"): part for part in archive.namelist()}

    def scan(self, name: str, extent: Extent) -> SheetScan:
        reader = _SheetReader(SheetScan(extent), self._shared_lengths)
        _parse(self._archive, self._sheet_parts[name], reader.start, parser=reader.parser)
        reader.finish_cell()
        return reader.scan

    @functools.cached_property
    def _sheet_parts(self) -> dict[str, str]:
        book = min((part for part in self._parts if part.endswith("workbook.xml")), key=len)
        folder = book.removesuffix("workbook.xml")
        links = self._elements(f"{folder}_rels/workbook.xml.rels", "Relationship")
        targets = {link["Id"]: link["Target"].lower().removeprefix("/").removeprefix(folder) for link in links}
        found: dict[str, str] = {}
        for sheet in self._elements(book, "sheet"):
            link = next((value for key, value in sheet.items() if key.endswith(":id")), "")
            if part := self._parts.get(folder + targets.get(link, "?")):
                found.setdefault(sheet["name"], part)
        return found

    def _elements(self, part: str, wanted: str) -> list[Attributes]:
        found = []

        def start(tag: str, attributes: Attributes) -> None:
            if _local(tag) == wanted:
                found.append(attributes)

        _parse(self._archive, self._parts[part], start)
        return found

    @functools.cached_property
    def _shared_lengths(self) -> list[int]:
        lengths = [0]

        def start(tag: str, _: Attributes) -> None:
            if _local(tag) == "si":
                lengths.append(0)

        def text(characters: str) -> None:
            lengths[-1] += len(characters)

        for name, part in self._parts.items():
            if name.endswith("sharedstrings.xml"):
                _parse(self._archive, part, start, text)
        return lengths[1:]


class _SheetReader:
    """A cell is judged when the next one starts, which saves a call at the end of every element."""

    def __init__(self, scan: SheetScan, shared_lengths: list[int]) -> None:
        self.scan = scan
        self.parser = expat.ParserCreate()
        self._shared_lengths = shared_lengths
        self._row = self._column = 0
        self._type: str | None = None
        self._has_formula = False
        self._value: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = _local(tag)
        if tag == "c":
            if self._value or self._has_formula:
                self.finish_cell()
            self._type = attributes.get("t")
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self._column = _column_number(letters)
                self._row = int(address[len(letters) :])
            else:
                self._column += 1
        elif tag in ("v", "is", "f"):
            if self._row > self.scan.height or self._column > self.scan.width:
                self.scan.reach(self._row, self._column)
            self._has_formula |= tag == "f"
            if self._has_formula or self._type in ("s", "e"):
                self.parser.CharacterDataHandler = self._value.append if tag == "v" else None
        elif tag == "row":
            self.finish_cell()
            self._row = int(attributes.get("r", self._row + 1))
            self._column = 0

    def finish_cell(self) -> None:
        value = "".join(self._value).strip()
        place = self._row - 1, self._column - 1
        if self._type == "s" and value:
            self.scan.extent.add(text=self._shared_length(value))
        elif self._type == "e" and value:
            self.scan.failures[place] = value
        elif self._has_formula and not value and self._type not in ("str", "inlineStr"):
            self.scan.failures[place] = UNSTORED_FORMULA
        self.parser.CharacterDataHandler = None
        self._value.clear()
        self._has_formula = False

    def _shared_length(self, index: str) -> int:
        """The library takes a garbled index for 0."""
        return self._shared_lengths[int(index) if index.isdecimal() else 0]


class _OdsReader:
    """A cell, a row or a space can say that it is repeated a million times."""

    def __init__(self) -> None:
        self._sheet = SheetScan(Extent())
        self._row = self._column = 0
        self._row_copies = self._cell_copies = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "table:table":
            self._sheet = SheetScan(self._sheet.extent)
            self._row = 0
        elif tag == "table:table-row":
            self._row_copies = _copies(attributes, "table:number-rows-repeated")
            self._row += self._row_copies
            self._column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._start_cell(attributes)
        elif tag in ("text:s", "text:p"):
            self._count(_copies(attributes, "text:c"))

    def text(self, characters: str) -> None:
        self._count(len(characters))

    def _start_cell(self, attributes: Attributes) -> None:
        copies = _copies(attributes, "table:number-columns-repeated")
        self._column += copies
        contents = [value for key, value in attributes.items() if "value" in key or "formula" in key]
        self._cell_copies = copies * self._row_copies if contents else 0
        if contents and (self._row > self._sheet.height or self._column > self._sheet.width):
            self._sheet.reach(self._row, self._column)
        if self._cell_copies > 1:  # What stands once is within the limit of the unpacked file.
            self._count(max(map(len, contents)))

    def _count(self, characters: int) -> None:
        self._sheet.extent.add(text=characters * self._cell_copies)


def check_ods(archive: zipfile.ZipFile) -> None:
    """The library lays out all sheets at once, so they count together."""
    reader = _OdsReader()
    _parse(archive, "content.xml", reader.start, reader.text)


def _copies(attributes: Attributes, key: str) -> int:
    return max(1, int(attributes.get(key, 1)))


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


@functools.lru_cache(maxsize=4096)
def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters[:8].upper())))


def _parse(
    archive: zipfile.ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    text: Callable[[str], None] | None = None,
    parser: expat.XMLParserType | None = None,
) -> None:
    parser = parser or expat.ParserCreate()
    parser.StartElementHandler = start
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = _refuse_entity
    fed = 0
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK_BYTES):
            chunk = chunk.translate(None, _CONTROLS)
            parser.Parse(chunk if fed else chunk.lstrip())
            fed += len(chunk)
            if fed - parser.CurrentByteIndex > _LONGEST_TAG:
                raise ValueError("a tag has no end")
    parser.Parse(b"", True)


def _refuse_entity(*_: object) -> None:
    raise ValueError("it declares XML entities")
