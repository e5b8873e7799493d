"""From the settings of a `TableSource` to its table."""

from dataclasses import dataclass, field
from typing import Any

from propest._core.errors import InputError
from propest.io.examples import EXAMPLES, example_table
from propest.io.options import ReadOptions
from propest.io.table import Table, parse_table
from propest.models.core.shown_code import call

OWN_SOURCES = {"Your file": "file", "Paste text": "pasted"}
# The settings that hold what a visitor has brought.
OWN_DATA = ("upload", "pasted", "unlabelled")
# The value of a reading option that the reader decides for itself.
AUTOMATIC = "auto"
# The file that the shown code expects pasted text in.
_PASTED_FILE = "pasted.txt"


@dataclass(frozen=True, eq=False)
class Upload:
    name: str
    data: bytes
    _last_read: dict[ReadOptions, Table] = field(default_factory=dict, init=False, repr=False)

    def table(self, options: ReadOptions) -> Table:
        """The last reading is kept, so that all of a visitor's pages share one."""
        table = self._last_read.get(options)
        if table is None:
            self._last_read.clear()
            table = self._last_read[options] = parse_table(self.data, options)
        return table


@dataclass(frozen=True, eq=False)
class Loaded:
    """A table, the line of Python that loads it as ``table``, its credit, and what was read."""

    table: Table
    code: str
    notes: tuple[str, ...] = ()
    account: str = ""


def load(
    source: str,
    upload: Upload | None,
    pasted: str,
    sheet: str,
    separator: str,
    decimal: str,
    dates: str,
    encoding: str,
    header: int | None,
    missing: str,
) -> Loaded | None:
    """None for a source that is not a table."""
    if source in EXAMPLES:
        code = f"table = pe.load_example({source!r})"
        return Loaded(example_table(source), code, notes=(EXAMPLES[source].credit,))
    if source not in OWN_SOURCES.values():
        return None

    selectors = {"separator": separator, "decimal": decimal, "dates": dates, "encoding": encoding}
    options: dict[str, Any] = {name: value for name, value in selectors.items() if value != AUTOMATIC}
    if sheet:
        options["sheet"] = sheet
    if header is not None:
        options["header"] = header
    if missing_codes := tuple(missing.split()):
        options["missing"] = missing_codes

    name, table = _name_and_table(source, upload, pasted, ReadOptions(**options))
    code = "table = " + call("pe.analyses.open_table", repr(name), **options)
    return Loaded(table, code, account=f"{name}: {table.account()}")


def _name_and_table(source: str, upload: Upload | None, pasted: str, options: ReadOptions) -> tuple[str, Table]:
    if source == "pasted":
        if not pasted.strip():
            raise InputError("Paste a column or a table into the box.", "pasted")
        return _PASTED_FILE, parse_table(pasted, options)
    if upload is None:
        raise InputError("Choose a file, or drop one on the button. Files do not travel with a link.", "upload")
    return upload.name, upload.table(options)
