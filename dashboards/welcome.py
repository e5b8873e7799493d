"""The strip that greets a visitor at the bare address, and leads to the page that suits their data."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from dashboards.parts.controls import button
from dashboards.parts.form import Group
from dashboards.parts.text import text

_PURPOSE = "propest estimates proportions and distributions from your data, and shows how far to trust them."


@dataclass(frozen=True)
class Answer:
    """``link`` opens a result on example data, and ``advice`` says how to put one's own in their place."""

    hint: str
    link: dict[str, str]
    advice: str = ""


ANSWERS = {
    "Counts": Answer(
        "So many out of so many, or a column of answers.",
        {"page": "estimate", "view": "one", "source": "typed"},
        "Type your counts in the two boxes. Or choose a file of answers, or the example under Data.",
    ),
    "Two groups": Answer(
        "A proportion to compare between two groups.",
        {"page": "estimate", "view": "two", "source": "typed"},
        "Type each group's counts in its row. Or choose a file of answers and groups, or the example under Data.",
    ),
    "Measurements": Answer(
        "Numbers whose distribution you want to see.",
        {"page": "denoise", "view": "histogram", "source": "penguins", "column": "body_mass_g"},
        "This is an example. Choose a file with a column of numbers, or set Data to “Paste text”.",
    ),
    "A series": Answer(
        "Values along time or some other order, to smooth.",
        {"page": "denoise", "view": "series", "source": "sunspots"},
        "This is an example. Choose a file with a column of values, and perhaps one of times.",
    ),
    "Labelled cases": Answer(
        "Rows of known class, from which to predict the class of others.",
        {"page": "classify", "view": "decisions", "source": "penguins"},
        "This is an example. Choose a file with a row for each case, and a column that names its class.",
    ),
    "A wish to learn": Answer("Short lessons, starting with what 95% means.", {"lesson": "what-95-means"}),
}


class Welcome(Group):
    def __init__(self, answer: Callable[[Answer], object]) -> None:
        buttons = [button(label, partial(answer, each), each.hint) for label, each in ANSWERS.items()]
        answers = Group(text("What do you have?", "question"), *buttons, style="row")
        close = button("Dismiss", lambda: self.update(visible=False), style="quiet close")
        super().__init__(text(_PURPOSE), answers, close, style="card welcome", label="Where to begin", visible=False)
