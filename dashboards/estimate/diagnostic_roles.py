"""The selectors that say which columns hold a test and the truth, and what counts as positive in each."""

from dashboards.parts.controls import Control
from dashboards.parts.data_controls import NameChoice
from dashboards.parts.form import Field
from propest.analyses.answers.diagnostic import ROLE_LABELS
from propest.models.core.model import Model
from propest.models.estimate.counting import SETTING_OF_ROLE
from propest.models.estimate.diagnostic import MEANINGS, DiagnosticView, meaning_offers
from propest.models.estimate.roles import ColumnRoles
from propest.models.estimate.shared import Data


def with_diagnostic_roles(model: Model, controls: list[Field]) -> list[Field]:
    """In this view two of the roles go by other names, and each is followed by the labels that matter in it."""
    roles, view = model.part(ColumnRoles), model.part(DiagnosticView)
    selectors = {name: NameChoice(model, name, several=True) for name in MEANINGS}
    labels = {SETTING_OF_ROLE[role]: label for role, label in ROLE_LABELS.items()}
    columns = [each for each in controls if isinstance(each, Control) and each.setting in labels]

    def follow(*_: object) -> None:
        is_open = model.view == view.key
        for each in columns:
            each.fields[0].update(label=labels[each.setting] if is_open else each.parameter.label)
        counting = roles.counting.result if is_open else None
        offered = meaning_offers(counting, model.part(Data).source, view.positive, view.condition)
        for name, selector in selectors.items():
            selector.offer(*offered.get(name, ([], [])))

    roles.counting.param.watch(follow, "result")
    model.watch(follow, ["view", *MEANINGS])
    follow()
    paired = [each for pair in zip(columns, selectors.values(), strict=True) for each in pair]
    return [*paired, *(each for each in controls if each not in columns)]
