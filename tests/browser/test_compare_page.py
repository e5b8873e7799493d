import numpy as np

import propest as pe


def test_it_opens_on_a_study_and_a_cancelled_one_keeps_what_is_done(visit):
    visitor = visit("page=compare&pdfs=normal~bimodal&methods=goofy~auto&sizes=40+200&runs=30")
    # The last chart is read, which comes after the first paint.
    expected = pe.compare("bimodal", [40, 200], ["goofy", "auto"], 30, seed=1).to_frame()
    visitor.sees_drawn("auto", "y", expected.sn[expected.method == "auto"])
    visitor.open_view("neq")
    visitor.sees_drawn("goofy", "y", expected.n_eq_ratio[expected.method == "goofy"])
    visitor.type("runs", 10**7)
    visitor.sees("limit of 1,500 s", "setting-runs .error")
    visitor.type("runs", 50_000)
    visitor.sees("s left", "status")
    visitor.press("Cancel")
    visitor.sees("Cancelled", "status")
    assert 0 < visitor.table().runs.max() < 50_000


def test_a_click_on_the_tuning_map_opens_its_settings(visit):
    visitor = visit("page=compare&view=tuning&runs=20&bins=50")
    visitor.eventually(lambda: visitor.drawn("map", "left").size == 72 and not visitor.texts("status"))
    visitor.click_plot("map", 35, 1)
    histogram = pe.trial_pdf("normal").sample(200, 50, 1)
    visitor.sees_drawn(
        "curve", "estimate", pe.denoise(histogram, "goofy", l_min=14, l_max=35, w_t=1, cycles=2).estimate
    )


def test_a_visitors_own_shape_becomes_the_trial_pdf(visit):
    visitor = visit("source=penguins&column=flipper_length_mm")
    visitor.press("More")
    visitor.press("Compare methods on this shape")
    visitor.sees("of 3 cases")
    assert set(visitor.table().pdf) == {"histogram"}
    assert np.all(visitor.drawn("goofy") > visitor.drawn("uniform-normal"))
