import numpy as np
import pandas as pd

import propest as pe

MARKUP = "<img src=x onerror=alert(1)> $$x$$"


def survey():
    rng = np.random.default_rng(0)
    answers = rng.choice(["Yes", "yes", "No", ""], 300, p=[0.4, 0.1, 0.45, 0.05])
    regions = rng.choice(["North", "South", MARKUP], 300)
    return pd.DataFrame(
        {"id": np.arange(300), "sex": rng.choice(["f", "m"], 300), "agrees": answers, "region": regions}
    )


def test_a_survey_file_gives_the_numbers_of_the_library(visit):
    frame = survey()
    counts = pe.tabulate(frame.agrees, by=frame.region, success="Yes", merge=True)
    expected = pe.interval(counts.successes, counts.trials, "mid-p")
    visitor = visit("page=estimate&order=listed")
    visitor.sees("26 of 37")

    visitor.upload("survey.csv", frame.to_csv(index=False))
    visitor.sees("“agrees” was")
    visitor.choose("column", "sex")
    visitor.sees("“sex” was “f”")
    visitor.choose("column", "agrees")
    visitor.sees(f"{counts.missing} cases with no answer", "figure")
    visitor.sees("look alike", "warning")
    visitor.control("merge").get_by_role("switch").click()
    visitor.sees(f"{counts.successes.sum()} of {counts.trials.sum()}")
    visitor.choose("by", "region")
    visitor.choose("group", "South")
    south = counts.groups.index("South")
    visitor.sees(f"{counts.successes[south]} of {counts.trials[south]}")
    visitor.sees(f"CI {100 * expected.lower[south]:.1f}–{expected.upper[south]:.1%}")
    visitor.sees_drawn("mid-p", "upper", [expected.upper[south]])
    visitor.eventually(lambda: visitor.link().get("group") == "South")

    visitor.press("Categories and groups")
    visitor.sees_drawn("rows", "lower", expected.lower)
    table = visitor.table()
    assert table.group.tolist() == list(counts.groups)
    np.testing.assert_allclose(table.upper, expected.upper)

    place = counts.groups.index(MARKUP)
    visitor.page.mouse.move(*visitor.position("rows", expected.estimate[place], -place))
    visitor.page.locator(".bk-tooltip-row-value", has_text=MARKUP).wait_for()
    assert visitor.page.locator("img[src=x], mjx-container").count() == 0
    assert visitor.crushed_plots() == 0


def test_what_was_counted_stands_above_the_answer_and_travels_with_it(visit):
    visitor = visit("page=estimate&view=two")
    visitor.upload("trial.csv", "arm,converted,n\nA,30,1000\nB,60,1000\nAll,90,2000\n")
    visitor.sees("3.0% of cases (30 of 1,000)")
    visitor.sees("3\n2,000\n1 row of totals", "figure")
    assert [visitor.chosen(name) for name in ("column", "by", "trials_column")] == [["converted"], ["arm"], ["n"]]
    assert "Out of (trials): n." in visitor.table().what_was_counted[0]
    assert "<td>1 row of totals</td>" in visitor.download("Save as a page").read_text(encoding="utf-8")

    visitor.upload("frequencies.csv", "arm,cured,Freq\nA,yes,3\nA,no,9\nB,yes,8\nB,no,2\n")
    visitor.sees("(3 of 12)")
    visitor.choose("count_column", "(none)")
    visitor.sees("To use it, set “Cases in each row”.", "warning")
    tops = [visitor.page.locator(f".{kind}:visible").bounding_box()["y"] for kind in ("counted", "warning", "caption")]
    assert tops == sorted(tops)
