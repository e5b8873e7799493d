"""From a table and the roles of its columns to a result that says what it counted."""

from propest.analyses.classifying.cross_validation import CrossValidation, cross_validate
from propest.analyses.classifying.labelled import LabelledCases, labelled_cases
from propest.analyses.classifying.new_cases import Classified, classify
from propest.analyses.counted import Analysis, Counted
from propest.analyses.measurements.binned import Binned, histogram
from propest.analyses.measurements.groups import GroupCurves, histograms_by_group
from propest.analyses.measurements.series import Series, series
from propest.analyses.tables import open_table
from propest.io.table import Table

__all__ = [
    "Analysis",
    "Binned",
    "Classified",
    "Counted",
    "CrossValidation",
    "GroupCurves",
    "LabelledCases",
    "Series",
    "Table",
    "classify",
    "cross_validate",
    "histogram",
    "histograms_by_group",
    "labelled_cases",
    "open_table",
    "series",
]
