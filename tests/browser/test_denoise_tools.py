import numpy as np
import pandas as pd
import pytest

import propest as pe


def test_the_automatic_curve_the_warning_and_tuning(visit):
    visitor, histogram = visit("pdf=claw&trials=5000&seed=1"), pe.trial_pdf("claw").sample(5000, seed=1)
    visitor.sees("flatten structure", "warning")
    visitor.press("Both")
    visitor.sees_drawn("auto", "estimate", pe.denoise(histogram).estimate)
    visitor.press("Tune for me")
    tuned = pe.denoise(histogram, "tuned")
    visitor.sees_drawn("curve-band", "upper", tuned.upper)
    visitor.eventually(lambda: float(visitor.slider("l_max").input_value()) == tuned.settings.l_max)
    visitor.eventually(lambda: visitor.texts("warning") == "")
    visitor.eventually(lambda: visitor.drawn("map", "left").size > 0)
    visitor.click_plot("map", 11, 0)
    visitor.eventually(lambda: (visitor.link().get("l_max"), visitor.link().get("w_t")) == ("70", "0.0"))
    visitor.press("Automatic")
    visitor.eventually(lambda: visitor.drawn("curve", "estimate").size == 0)


def test_the_score_follows_a_drag_on_a_slider_or_on_the_map(visit):
    visitor = visit()
    visitor.sees("About right", "verdict")
    visitor.eventually(lambda: visitor.slider("l_max").get_attribute("data-remark").startswith("Good from"))
    visitor.press("Pin")
    visitor.sees("pinned", "score")
    visitor.drag("l_max", 180)
    visitor.sees("Too smooth", "verdict")
    visitor.zoom("map", (8, 1), (0, 2))
    visitor.sees("Too rough", "verdict")
    visitor.eventually(lambda: (visitor.link().get("l_max"), visitor.link().get("w_t")) == ("4", "0.5"))
    visitor.sees_drawn("map-now", "y", [2])
    visitor.press("As in the paper")
    visitor.sees_drawn("curve-band", "upper", pe.denoise(pe.trial_pdf("beta(3,15)").sample(200, seed=1), "goofy").upper)


def test_a_warning_waits_for_the_end_of_a_drag_on_the_map(visit):
    visitor = visit("pdf=claw&trials=5000&l_min=3&l_max=5&w_t=0.5&cycles=1&seed=1")
    visitor.eventually(lambda: visitor.drawn("map-best", "x").size > 0)
    mouse = visitor.page.mouse
    start = visitor.settled(lambda: visitor.position("map", 1, 0))
    mouse.move(*start)
    mouse.down()
    mouse.move(*visitor.position("map", 11, 0), steps=3)
    visitor.sees("Too smooth", "verdict")
    visitor.eventually(lambda: visitor.link().get("l_max") == "70")
    visitor.wait_until_idle()
    assert visitor.position("map", 1, 0) == start
    mouse.move(visitor.position("map", 11, 0)[0], 760)  # A drag may end anywhere.
    mouse.up()
    visitor.sees("flatten structure", "warning")


def test_calibrating_these_settings_and_saving_the_calibration(visit):
    visitor = visit("pdf=normal&trials=300&bins=40&l_min=4&l_max=9&w_t=1&cycles=1&seed=1")
    visitor.sees("do not apply", "note")
    visitor.press("Band")
    visitor.press("Calibrate these settings")
    visitor.eventually(lambda: "do not apply" not in visitor.texts("note"))
    saved = visitor.download("Save calibration")
    histogram, calibration = pe.trial_pdf("normal").sample(300, 40, 1), pe.Calibration.load(saved)
    expected = pe.denoise(histogram, "goofy", band=calibration, **calibration.settings).upper
    visitor.sees_drawn("curve-band", "upper", expected)
    other = visit("pdf=normal&trials=300&bins=40&l_min=4&l_max=9&w_t=1&cycles=1&seed=1&band=own")
    other.sees("None travels with a link", "error")
    other.upload("calibration.json", saved.read_bytes(), "calibration-file")
    other.sees_drawn("curve-band", "upper", expected)


def test_a_dated_series_from_a_file(visit):
    rng = np.random.default_rng(0)
    days = pd.Timestamp("2020-01-01") + pd.to_timedelta(rng.permutation(400)[:200], "D")
    y = np.sin(days.day_of_year.to_numpy() / 30) + rng.normal(0, 0.1, 200)
    visitor, order = (
        visit("view=series&l_min=5&l_max=20&w_t=0.5&cycles=2&each_cycle=true&savitzky_golay=true"),
        days.argsort(),
    )
    visitor.upload("flow.csv", pd.DataFrame({"day": days, "flow": y}).to_csv(index=False))
    visitor.sees_drawn("curve", "y", pe.smooth(y, days, 5, 20, cycles=2)[order])
    visitor.sees_drawn("cycle1", "y", pe.smooth(y, days, 5, 20)[order])
    assert visitor.drawn("LOESS").size == visitor.drawn("Savitzky-Golay").size == 200
    visitor.press("Pin")
    curve = pe.smooth(y, days, 5, visitor.drag("l_max", 80), cycles=2)
    visitor.sees_drawn("curve", "y", curve[order])
    visitor.sees_drawn("pin0", "y", pe.smooth(y, days, 5, 20, cycles=2)[order])
    np.testing.assert_allclose(visitor.table().smooth, curve)
    visitor.click_plot("curve", visitor.drawn("curve", "x")[100], 0)
    visitor.sees("fitted lines pass through point")


def test_a_long_series_is_thinned_in_the_drawing_only(visit):
    visitor = visit("view=series&points=100000")
    assert visitor.drawn("data").size < 4000
    assert len(visitor.table()) == 100_000
    visitor.zoom("curve", (15_000, 1.1), (17_000, 0.2))
    visitor.eventually(lambda: np.median(np.diff(visitor.drawn("data", "x"))) == pytest.approx(1))
