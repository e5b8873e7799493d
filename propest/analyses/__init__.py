"""From a table and the roles of its columns to a result that says what it counted."""

from propest.analyses.counted import Analysis, Counted
from propest.analyses.tables import open_table
from propest.io.table import Table

__all__ = [
    "Analysis",
    "Counted",
    "Table",
    "open_table",
]
