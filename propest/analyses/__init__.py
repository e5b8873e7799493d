"""From a table and the roles of its columns to a result that says what it counted."""

from propest.analyses.answers.contrasts import Contrasts
from propest.analyses.answers.coverage_map import coverage_map
from propest.analyses.answers.pairs import pairs
from propest.analyses.answers.proportion import Proportion, proportion
from propest.analyses.answers.proposal import Proposal, propose_roles
from propest.analyses.answers.roles import Roles
from propest.analyses.answers.shares import Shares, by_category, by_group
from propest.analyses.answers.tally import Tally, tally
from propest.analyses.answers.two_groups import two_groups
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
    "Contrasts",
    "Counted",
    "CrossValidation",
    "GroupCurves",
    "LabelledCases",
    "Proportion",
    "Proposal",
    "Roles",
    "Series",
    "Shares",
    "Table",
    "Tally",
    "by_category",
    "by_group",
    "classify",
    "coverage_map",
    "cross_validate",
    "histogram",
    "histograms_by_group",
    "labelled_cases",
    "open_table",
    "pairs",
    "proportion",
    "propose_roles",
    "series",
    "tally",
    "two_groups",
]
