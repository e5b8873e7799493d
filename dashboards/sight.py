"""Keeps in sight what a lesson's step names. Buttons are repeated in the card, and ``sight.js`` sees to the rest."""

import re
from pathlib import Path

import panel as pn
import param

from dashboards.lessons import Step
from dashboards.parts.controls import Control, button
from dashboards.parts.form import Field, Fold, Group
from dashboards.parts.page import Page

_PLOT = re.compile(r"plot|plot [1-9]|last plot")


class Sight(pn.custom.JSComponent):
    """``buttons`` goes into the lesson's card."""

    named = param.Dict({}, doc="The step's settings and results, which of these to mark, and a count of the steps.")

    _bundle = Path(__file__).with_name("sight.js")

    def __init__(self) -> None:
        super().__init__(margin=0)
        self._buttons = Group(style="row lent")
        self._lenders: list[Field] = []
        self._turns = 0

    @property
    def buttons(self) -> Group:
        return self._buttons

    def clear(self) -> None:
        self._give_buttons_back()
        self.named = {}

    def show(self, step: Step, page: Page) -> list[str]:
        """Returns a sentence for each name that the page does not know."""
        fields = list(page.fields())
        controls = [each for each in fields if isinstance(each, Control) and each.setting in step.all_controls]
        buttons = {each.first_label: each for each in fields if each.kind == "button"}
        texts = {each.properties["style"].split()[0] for each in fields if each.kind == "text"}

        self._give_buttons_back()
        for name in step.controls:
            if name in buttons:
                self._borrow(buttons[name])
        for control in controls:
            if isinstance(control.parent, Fold):
                control.parent.unfold()

        settings = [each.setting for each in controls]
        results = [name for name in step.all_results if name in texts or _PLOT.fullmatch(name)]
        self._turns += 1
        marked = results if step.results else []
        self.named = {"settings": settings, "results": results, "marked": marked, "turn": self._turns}
        unknown = [("control", name) for name in step.controls if name not in (*settings, *buttons)]
        unknown += [("result", name) for name in step.results if name not in results]
        return [f"This step names the {kind} “{name}”, which this view does not have." for kind, name in unknown]

    def _borrow(self, lender: Field) -> None:
        copy = button(lender.properties["label"], lambda: None, lender.properties["hint"])
        copy.receive = lender.receive
        lender.on_update = lambda: copy.update(label=lender.properties["label"])
        self._lenders.append(lender)
        self._buttons.add(copy)

    def _give_buttons_back(self) -> None:
        for lender in self._lenders:
            lender.on_update = None
        self._lenders.clear()
        self._buttons.fields.clear()
        self._buttons.refresh()
