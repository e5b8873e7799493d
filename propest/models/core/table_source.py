"""The settings that choose a table and say how to read it, for every page that takes a user's data."""

from collections.abc import Iterable, Mapping

import param

from propest.io.code_pages import CODE_PAGES
from propest.io.examples import EXAMPLES
from propest.io.options import DATE_ORDERS, DECIMALS, SEPARATORS
from propest.models.core import settings
from propest.models.core.loading import AUTOMATIC, OWN_SOURCES, Upload, load
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import UNLINKED, Part, Values

READ_SETTINGS = ("sheet", "separator", "decimal", "dates", "encoding", "header", "missing")
# A change in one of these can give the table other columns.
_COLUMN_MAKERS = ("pasted", "sheet", "separator", "header", "encoding")

_ENCODINGS = ("utf-8", "utf-16", *CODE_PAGES)


def example_sources(*names: str) -> dict[str, str]:
    return {f"Example: {EXAMPLES[name].label}": name for name in names}


def source_choice(options: Mapping[str, str]) -> param.Parameter[str]:
    return settings.choice(options, "Data", "Where the data come from.")


def _automatic_or(values: Iterable[str], label: str, doc: str) -> param.Parameter[str]:
    options = {"Automatic": AUTOMATIC} | {value: value for value in values}
    return settings.choice(options, label, doc)


class TableSource(Part):
    """A page's subclass gives ``source`` its options."""

    source = source_choice(OWN_SOURCES)
    upload: param.Parameter[Upload | None] = param.Parameter(
        precedence=UNLINKED,
        label="File",
        doc="CSV, TSV, text, xlsx, xls, ods, JSON, Parquet, gzip or zip.",
    )
    pasted = param.String(
        precedence=UNLINKED, label="Pasted data", doc="A column or a table, with or without a header."
    )
    sheet = param.String(label="Sheet", doc="The workbook's sheet to read.")
    separator = _automatic_or(SEPARATORS, "Separator", "What stands between columns.")
    decimal = _automatic_or(DECIMALS, "Decimal mark", "Whether 1,5 or 1.5 means one and a half.")
    dates = _automatic_or(DATE_ORDERS, "Dates", "Whether 01/02/2024 is in February or in January.")
    encoding = _automatic_or(_ENCODINGS, "Encoding", "Change this if names look garbled.")
    header = param.Integer(None, bounds=(0, 500), label="Header line", doc="Counted from 1; 0 if there is none.")
    missing = param.String(label="Missing-value codes", doc="More values that mean missing, such as -999.")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.loaded = Output(model, load)

    @property
    def all_column_settings(self) -> list[str]:
        return [name for part in self.model.parts for name in part.column_settings]

    def awaited(self) -> set[str]:
        if self.source == "file" and self.upload is None:
            return {"upload"}
        return {"pasted"} if self.source == "pasted" and not self.pasted else set()

    def brings_other_data(self, name: str) -> bool:
        """The first file after a link was opened is the one that the link's choices were made for."""
        return name == "source" or (name == "upload" and name not in self.awaited())

    def along_with(self, name: str, value: object) -> Values:
        """With other data, the choices that belonged to the last data are dropped."""
        values: Values = {}
        if self.brings_other_data(name):
            values = self.model.defaults([*self.all_column_settings, *READ_SETTINGS])
        elif name in _COLUMN_MAKERS and name not in self.awaited():
            values = self.model.defaults(self.all_column_settings)
        if name == "upload":
            values["source"] = "file"
        return values

    def unused(self) -> set[str]:
        """The upload button is always there, so that a file can be dropped at once."""
        unused = set() if self.source in OWN_SOURCES.values() else set(READ_SETTINGS)
        return unused if self.source == "pasted" else unused | {"pasted"}
