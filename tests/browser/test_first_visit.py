"""From the bare address to a result on one's own file."""

import numpy as np
import pandas as pd
import pytest

import propest as pe
from dashboards.welcome import ANSWERS

RNG = np.random.default_rng(1)
TREATED = np.arange(120) % 2 == 0
TRIAL = pd.DataFrame(
    {
        "arm": np.where(TREATED, "drug", "placebo"),
        "cured": np.where(RNG.random(120) < np.where(TREATED, 0.7, 0.4), "yes", "no"),
        "weight": RNG.normal(70 + 8 * TREATED, 9).round(3),
    }
)
FLOW = pd.DataFrame({"year": np.arange(1901, 1991), "flow": np.sin(np.arange(90) / 9) + RNG.normal(0, 0.2, 90)})
CURED = TRIAL.cured == "yes"


def answered(visit, answer):
    """One click leads to a result on an example."""
    visitor = visit()
    visitor.sees("What do you have?", "welcome")
    visitor.press(answer)
    visitor.sees(ANSWERS[answer].advice, "advice")
    visitor.eventually(lambda: ANSWERS[answer].link.items() <= visitor.link().items())
    visitor.wait_for_a_plot()
    assert visitor.texts("error") == visitor.texts("welcome") == ""
    return visitor


def test_counts(visit):
    visitor = answered(visit, "Counts")
    visitor.upload("cures.csv", TRIAL[["cured"]].to_csv(index=False))
    visitor.sees(f"({CURED.sum()} of 120;")
    assert visitor.texts("advice") == ""


def test_two_groups(visit):
    visitor = answered(visit, "Two groups")
    visitor.upload("trial.csv", TRIAL.to_csv(index=False))
    visitor.sees(f"{CURED[TREATED].sum()} of 60")
    visitor.sees(f"{CURED[~TREATED].sum()} of 60")


def test_measurements(visit):
    visitor = answered(visit, "Measurements")
    visitor.upload("trial.csv", TRIAL.to_csv(index=False))
    visitor.sees_drawn("auto", "estimate", pe.denoise(pe.histogram(TRIAL.weight)).estimate)


def test_a_series(visit):
    visitor = answered(visit, "A series")
    visitor.upload("flow.csv", FLOW.to_csv(index=False))
    visitor.sees_drawn("data", "y", FLOW.flow)
    visitor.sees_drawn("curve", "x", FLOW.year)


def test_labelled_cases(visit):
    visitor = answered(visit, "Labelled cases")
    visitor.upload("trial.csv", TRIAL.to_csv(index=False))
    visitor.sees("120 held-out cases")


def test_a_wish_to_learn_and_then_ones_own_file(visit):
    visitor = visit()
    visitor.press("A wish to learn")
    visitor.sees("What 95% means", "card")
    visitor.eventually(lambda: visitor.drawn("hit").size > 0)
    visitor.press("Estimate")
    visitor.upload("cures.csv", TRIAL[["cured"]].to_csv(index=False))
    visitor.sees(f"({CURED.sum()} of 120;")


@pytest.mark.parametrize(("query", "is_greeted"), [("theme=dark", True), ("page=denoise", False)])
def test_only_the_bare_address_greets_and_the_strip_comes_and_goes(visit, query, is_greeted):
    visitor = visit(query)
    assert visitor.drawn("curve", "estimate").size == 100
    assert bool(visitor.texts("welcome")) == is_greeted
    visitor.press("Lessons")
    visitor.press("Where to begin")
    visitor.sees("What do you have?", "welcome")
    visitor.press("Dismiss")
    visitor.eventually(lambda: visitor.texts("welcome") == "")


def test_a_file_is_loaded_once_and_is_there_on_every_page(visit):
    visitor = visit("page=classify")
    visitor.press("De-noise")
    visitor.sees("truth")
    visitor.upload("trial.csv", TRIAL.to_csv(index=False))
    visitor.sees("120 observations")
    assert visitor.control("column").locator("option").all_inner_texts() == ["weight"]
    visitor.press("Classify")
    visitor.sees("120 held-out cases")
    visitor.press("Estimate")
    visitor.sees("trial.csv: 120 rows", "preview")
    visitor.press("Lessons")
    visitor.press("Where to begin")
    visitor.press("Two groups")
    visitor.sees(f"{CURED[TREATED].sum()} of 60")


def test_pasted_text_is_in_the_box_of_the_next_page(visit):
    visitor = visit("page=denoise&source=pasted")
    pasted = TRIAL.to_csv(index=False, lineterminator="\n")
    visitor.control("pasted").get_by_role("textbox").fill(pasted)
    visitor.sees("120 observations")
    visitor.press("Classify")
    visitor.sees("120 held-out cases")
    assert visitor.control("pasted").get_by_role("textbox").input_value() == pasted
