"""The predictions for a second file, and the classifier that made them."""

from dashboards.parts.files import Download
from dashboards.parts.section import Section
from dashboards.parts.table import Table
from propest.models.classify.new_cases import NewCases, NewCasesView

# The download keeps the library's names. A visitor's column of one of these names has been renamed.
_HEADINGS = {
    "probability": "Probability",
    "sigma": "Standard error",
    "label": "Chosen class",
    "decided": "Decided",
    "reason": "Why withheld",
}


class NewCasesSection(Section[NewCases]):
    download_label = "Download predictions"

    def __init__(self, view: NewCasesView) -> None:
        self._table = Table()
        save = Download("Download classifier", "classifier.json", self._classifier)
        super().__init__(view.new_cases, actions=(save,), below=(self._table,))

    def draw(self, result: NewCases) -> None:
        self._table.show(result.preview.rename(columns=_HEADINGS))

    def _classifier(self) -> bytes:
        return self.output.current_result().saved().encode()
