import numpy as np
import pytest

import propest as pe


def test_the_curve_has_true_jumps_and_is_resampled_on_zoom(visit):
    visitor = visit("page=coverage&methods=wilson&trials=20000")
    visitor.sees("only some are drawn", "note")
    visitor.zoom("wilson", (0.3, 0.96), (0.33, 0.94))
    visitor.eventually(lambda: visitor.drawn("wilson", "x").min() > 0.29)
    p = visitor.drawn("wilson", "x")
    visitor.sees_drawn("wilson", "y", pe.coverage(20_000, p))
    assert np.sum(np.diff(p) < 1e-15) > 1000
    where = visitor.position("wilson", 0.31, 0.95)
    visitor.type("trials", 25)
    visitor.sees("N = 25")
    assert visitor.position("wilson", 0.31, 0.95) == pytest.approx(where, abs=2)


def test_sorting_a_summary_and_clicking_the_map(visit):
    visitor = visit("page=coverage&view=summary&methods=wald~free-beta&alpha0=0.7")
    visitor.page.locator(".tabulator-col-title:visible", has_text="Mean length").click()
    visitor.page.locator(".tabulator-col-title:visible", has_text="Mean length").click()
    visitor.eventually(lambda: "beta" in visitor.page.locator(".tabulator-row:visible").first.inner_text())
    assert visitor.table()["Mean coverage"][0] == pytest.approx(pe.coverage_summary(25, "wald").mean)
    visitor.open_view("map")
    visitor.sees("of this map")
    visitor.eventually(lambda: visitor.drawn("map", "x").size == 1)
    visitor.click_plot("map", 0.5, 100)
    visitor.eventually(lambda: abs(int(visitor.link().get("trials", 0)) - 100) <= 1)
    visitor.open_view("why")
    trials, p = int(visitor.link()["trials"]), float(visitor.link()["p"])
    visitor.sees(f"the coverage, {pe.coverage(trials, p, 'wald'):.4f}")


def test_repeated_sampling(visit):
    visitor = visit("page=coverage&view=sampling&drawn=0")
    visitor.press("Draw 10")
    visitor.sees("of 10 intervals")
    visitor.press("Play")
    visitor.eventually(lambda: visitor.drawn("rate").size > 14)
    visitor.press("Pause")
    visitor.press("Draw 100")
    visitor.eventually(lambda: visitor.drawn("hit").size + visitor.drawn("miss").size == 100)


def test_the_calculator_and_its_link_to_the_estimate_page(visit):
    visitor = visit("page=coverage&view=calculator&successes=0&trials=12")
    visitor.sees("Wald interval has collapsed", "warning")
    visitor.type("counts", "12, 7, 30")
    visitor.sees("3 categories")
    table = visitor.table()
    np.testing.assert_allclose(table[table.method == "Goodman"].upper, pe.proportions([12, 7, 30], "goodman").upper)
    visitor.type("counts", "12 seven")
    visitor.sees("seven", "setting-counts .error")
    visitor.type("counts", "")
    visitor.sees("0 of 12")
    visitor.press("Open in Estimate")
    visitor.eventually(lambda: all(part in visitor.page.url for part in ("page=estimate", "successes=0", "trials=12")))


def test_the_lesson_on_peeking_draws_the_chance_that_every_look_held(visit):
    visitor = visit("lesson=peeking")
    visitor.sees("90.4%")
    visitor.press("Next")
    visitor.press("Next")
    visitor.sees("71.2%")
    looks = 100 * np.arange(1, 31)
    expected = pe.coverage_over_looks(looks, 0.3, pe.Anytime(3000))
    visitor.sees_drawn("anytime", "y", expected)
    visitor.sees_drawn("wilson", "y", pe.coverage_over_looks(looks, 0.3))
    assert visitor.table().query("method == 'Anytime'").all_held.tolist() == pytest.approx(expected)
    assert visitor.link()["looks"] == "30"
