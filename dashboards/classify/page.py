"""The Classify page's controls."""

from dashboards.parts.controls import Control
from dashboards.parts.data_controls import file_control, name_control, reading_fold, source_controls
from dashboards.parts.form import Fold
from dashboards.parts.page import Page
from propest.analyses.classifying.columns import label_columns
from propest.io.table import Table
from propest.models.classify import columns
from propest.models.classify.model import ClassifyModel
from propest.models.classify.shared import Classes


class ClassifyPage(Page):
    """Classify cases, and see whether the probabilities hold."""

    key = "classify"
    model_type = ClassifyModel

    def build_controls(self) -> list[Control | Fold]:
        return [
            *source_controls(self.model),
            file_control(self.model, "unlabelled", "Choose a file of new cases"),
            *self.controls("among"),
            *self._class_and_feature_controls(),
            *self.controls("ignore_dependence", "z", "p_crit"),
            Fold("More settings", self.controls("case", "prior", "method", "bins", "folds", "seed")),
            reading_fold(self.model),
        ]

    def build_roles(self) -> list[Control]:
        model = self.model
        classes = model.part(Classes)

        def sample_columns(table: Table) -> list[str]:
            return [columns.NO_SAMPLES, *(name for name in table.names_of("ifObm") if name != classes.label)]

        return [
            name_control(model, "label", label_columns, self._label),
            name_control(model, "samples", sample_columns, lambda _: classes.samples or columns.NO_SAMPLES),
        ]

    def _label(self, table: Table) -> str:
        classes = self.model.part(Classes)
        return columns.label_of(table, classes.label, classes.samples)

    def _class_and_feature_controls(self) -> list[Control]:
        model = self.model
        classes = model.part(Classes)

        def labels(table: Table) -> list[str]:
            return list(columns.labels_in(table, self._label(table)))

        def pair(table: Table) -> tuple[str, str]:
            return columns.class_pair(table, self._label(table), classes.first, classes.second)

        def others(table: Table) -> list[str]:
            first, _ = pair(table)
            return [each for each in labels(table) if each != first] + [columns.REST]

        def usable(table: Table) -> list[str]:
            taken = (self._label(table), classes.samples)
            return [name for name in table.names_of("ifObm") if name not in taken]

        def features(table: Table) -> list[str]:
            return columns.feature_columns(table, classes.label, classes.features, classes.samples)

        return [
            name_control(model, "first", labels, lambda table: pair(table)[0]),
            name_control(model, "second", others, lambda table: pair(table)[1]),
            name_control(model, "features", usable, features, several=True),
        ]
