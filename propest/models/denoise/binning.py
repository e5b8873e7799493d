"""Which column is counted, and in which bins."""

from contextlib import suppress
from typing import ClassVar, TypedDict

import param

from propest._core.errors import InputError
from propest.analyses.measurements.columns import OptionalRole, Roles, choose_roles
from propest.histograms.binning import Bounds
from propest.io.table import Table
from propest.models.core import settings
from propest.models.core.loading import OWN_SOURCES
from propest.models.core.part import Part, Values
from propest.models.denoise.data import Data

# The value of the ``frequency`` setting that asks for no column.
ONE_EACH = "(one)"
# Where the slider starts. While it stands there, the library may choose fewer bins to suit the data.
_USUAL_BINS = 100
_AXIS = ("low", "high", "log")


class BinningOptions(TypedDict, total=False):
    bins: int
    bounds: Bounds
    log: bool


class Binning(Part):
    column_settings = ("column", "frequency", *_AXIS)
    resets: ClassVar = {"column": _AXIS, "holds": column_settings, "pdf": ("low", "high")}
    settings_for: ClassVar = {"bounds": ("low",)}

    column = param.String(label="Column", doc="The column to de-noise.")
    frequency = param.String(
        label="Cases in each row", doc="The column that says how many cases a row stands for, if there is one."
    )
    holds = settings.choice(
        {"Observations": "observations", "Bin counts": "counts"},
        label="The column holds",
        doc="One value for each observation, or one count for each bin.",
    )
    bins = settings.histogram_bins()
    low = param.Number(None, label="Range from", doc="The lowest edge, such as a natural bound of 0. Empty: automatic.")
    high = param.Number(None, label="Range to", doc="The highest edge. Empty: automatic.")
    log = param.Boolean(False, label="Logarithmic axis", doc="Spreads out skewed, positive data.")

    @property
    def reads_counts(self) -> bool:
        """Whether the column is taken as bin counts. Groups are always made of observations."""
        return self.holds == "counts" and self.model.view != "groups"

    def roles_in(self, table: Table) -> Roles:
        return roles_of(table, self.column, self.frequency, self.reads_counts)

    def along_with(self, name: str, value: object) -> Values:
        """One column cannot have both roles."""
        return {"frequency": ""} if (name, value) == ("column", self.frequency) else {}

    def unused(self) -> set[str]:
        data = self.model.part(Data)
        if data.is_simulated:
            return set()
        if self.reads_counts:
            return {"frequency", "bins", *_AXIS}
        # No example has frequencies, though any column of whole numbers would be offered.
        unused = set() if self.frequency or data.source in OWN_SOURCES.values() else {"frequency"}
        if (loaded := data.loaded.result) is not None:
            with suppress(InputError):  # The view says what is wrong.
                unused |= _idle_for(loaded.table, self.roles_in(loaded.table).column)
        return unused


def frequency_role(frequency: str) -> OptionalRole:
    """The analyses' argument that this setting stands for."""
    return False if frequency == ONE_EACH else frequency or None


def roles_of(table: Table, column: str, frequency: str, counts: bool = False) -> Roles:
    """The columns that these settings stand for, even while they are empty."""
    return choose_roles(table, column or None, False if counts else frequency_role(frequency), counts)


def binning_options(
    table: Table, name: str, bins: int, low: float | None, high: float | None, log: bool
) -> BinningOptions:
    """The arguments that these settings stand for, without those left at their default."""
    idle = _idle_for(table, name)  # Their controls are hidden, though a link may still carry them.
    options = BinningOptions()
    if bins != _USUAL_BINS:
        options["bins"] = bins
    if (low, high) != (None, None) and "low" not in idle:
        options["bounds"] = (low, high)
    if log and "log" not in idle:
        options["log"] = True
    return options


def _idle_for(table: Table, name: str) -> set[str]:
    """The range's boxes take numbers and no times, and dates have no zero for a logarithm."""
    if name in table.names_of("M"):
        return set(_AXIS)
    return {"low", "high"} if name in table.names_of("m") else set()
