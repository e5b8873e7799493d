"""The Classify page's controls."""

from typing import ClassVar

from dashboards.classify.views import CautionSection, DecisionsSection, DensitiesSection, NewCasesSection
from dashboards.parts.controls import Control
from dashboards.parts.data_controls import name_control, source_controls, unused_data_settings
from dashboards.parts.files import FileChooser
from dashboards.parts.form import Fold
from dashboards.parts.page import Page
from propest._core import limits
from propest.analyses.classifying.columns import label_columns
from propest.io.table import Table
from propest.models.classify import columns
from propest.models.classify.model import ClassifyModel
from propest.models.core.loading import Upload
from propest.models.core.table_source import READ_SETTINGS


class ClassifyPage(Page[ClassifyModel]):
    """Classify cases, and see whether the probabilities hold."""

    key = "classify"
    model_type = ClassifyModel
    sections: ClassVar = {
        "decisions": DecisionsSection,
        "caution": CautionSection,
        "densities": DensitiesSection,
        "new": NewCasesSection,
    }

    def build_controls(self) -> list[Control | Fold]:
        self.model.loaded.param.watch(self.show_relevant_controls, "result")
        return [
            *self.controls("source"),
            *map(self.add, [*source_controls(self.model), self._new_cases_control()]),
            *self.controls("among"),
            *map(self.add, self._class_and_feature_controls()),
            *self.controls("ignore_dependence", "z", "p_crit"),
            Fold("More settings", self.controls("case", "prior", "method", "bins", "folds", "seed")),
            Fold("How the file is read", self.controls(*READ_SETTINGS[1:])),
        ]

    def hidden_settings(self) -> set[str]:
        model = self.model
        hidden = unused_data_settings(model.source)
        if model.among == columns.ALL:
            hidden |= {"first", "second"}
        if not model.has_two_classes():
            hidden.add("prior")
        return hidden

    def build_roles(self) -> list[Control]:
        model = self.model

        def sample_columns(table: Table) -> list[str]:
            return [columns.NO_SAMPLES, *(name for name in table.names_of("ifOb") if name != model.label)]

        return [
            name_control(model, "label", label_columns, self._label),
            name_control(model, "samples", sample_columns, lambda _: model.samples or columns.NO_SAMPLES),
        ]

    def _label(self, table: Table) -> str:
        return columns.label_of(table, self.model.label, self.model.samples)

    def _class_and_feature_controls(self) -> list[Control]:
        model, label = self.model, self._label

        def labels(table: Table) -> list[str]:
            return list(columns.labels_in(table, label(table)))

        def pair(table: Table) -> tuple[str, str]:
            return columns.class_pair(table, label(table), model.first, model.second)

        def others(table: Table) -> list[str]:
            first, _ = pair(table)
            return [each for each in labels(table) if each != first] + [columns.REST]

        def usable(table: Table) -> list[str]:
            taken = (label(table), model.samples)
            return [name for name in table.names_of("ifOb") if name not in taken]

        def features(table: Table) -> list[str]:
            return columns.feature_columns(table, model.label, model.features, model.samples)

        return [
            name_control(model, "first", labels, lambda table: pair(table)[0]),
            name_control(model, "second", others, lambda table: pair(table)[1]),
            name_control(model, "features", usable, features, several=True),
        ]

    def _new_cases_control(self) -> Control:
        model = self.model

        def receive(name: str, content: bytes) -> None:
            model.change("unlabelled", Upload(name, content))

        hint = str(model.param.unlabelled.doc)
        chooser = FileChooser("Choose a file of new cases", hint, limits.FILE_BYTES, receive)
        return Control(model, "unlabelled", chooser)
