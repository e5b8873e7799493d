import numpy as np
import pandas as pd

import propest as pe

VALUES = np.random.default_rng(3).gamma(4, size=500)
FILE = "id,weight\n" + "".join(f"{row},{value!r}\n" for row, value in enumerate(VALUES.tolist()))


def test_an_upload_follows_every_slider_and_downloads(visit):
    visitor, histogram = visit(), pe.histogram(VALUES)
    visitor.upload("weights.csv", FILE)
    result = pe.denoise(histogram, "tuned")
    visitor.sees_drawn("curve", "estimate", result.estimate)
    settings = {name: getattr(result.settings, name) for name in ("l_min", "l_max", "w_t", "cycles")}
    other_cycles = -60 if settings["cycles"] > 1 else 60
    for name, pixels in (("l_max", 60), ("l_min", 30), ("w_t", 50), ("cycles", other_cycles)):
        moved = visitor.drag(name, pixels)
        assert moved != settings[name]
        settings[name] = moved
        result = pe.denoise(histogram, "goofy", band="bootstrap", **settings)
        visitor.sees_drawn("curve", "estimate", result.estimate)
        visitor.sees_drawn("curve-band", "upper", result.upper)
    table = visitor.table()
    assert list(table)[:7] == ["left", "right", "count", "estimate", "sigma", "lower", "upper"]
    np.testing.assert_allclose(table.iloc[:, :7], result.to_frame(), rtol=1e-12)
    np.testing.assert_allclose(table.auto_upper, pe.denoise(histogram).upper, rtol=1e-12)


def test_pinning_selecting_a_new_sample_and_a_refusal(visit):
    visitor = visit("pdf=normal&trials=400&seed=5")
    before = visitor.drawn("curve", "estimate")
    assert not visitor.page.locator(".counted:visible").count()
    visitor.eventually(lambda: visitor.drawn("goofy-residuals").size == 100)
    visitor.sees_drawn("truth", "y", pe.trial_pdf("normal").proportions())
    visitor.press("Pin")
    visitor.sees_drawn("pin0", "y", before)
    visitor.press("New sample")
    visitor.sees_drawn("raw", "count", pe.trial_pdf("normal").sample(400, seed=6).counts)
    visitor.sees_drawn("pin0", "y", before)
    visitor.click_plot("curve", 0.03, 0.01)
    visitor.sees("pass through bin 50")
    visitor.eventually(lambda: visitor.drawn("lines", "weight").size > 100)
    visitor.eventually(lambda: visitor.link().get("seed") == "6")

    last_good = visitor.drawn("curve", "estimate")
    visitor.type("l_max", 9000)
    visitor.sees("limit of 500", "setting-l_max .error")
    np.testing.assert_array_equal(visitor.drawn("curve", "estimate"), last_good)


def test_pasted_counts_and_then_a_table_of_frequencies(visit):
    visitor = visit("source=pasted&holds=counts")
    visitor.control("pasted").get_by_role("textbox").fill("count\n1\n4\n9\n12\n7\n3\n0\n1")
    visitor.sees_drawn("raw", "count", [1, 4, 9, 12, 7, 3, 0, 1])

    visitor.upload("families.csv", "children,Freq\n2,10\n0,25\n1,40\n2,5\n3,7\n4,2\n")
    visitor.eventually(lambda: visitor.link().get("source") == "file")
    visitor.choose("holds", "Observations")
    visitor.sees("89 observations")
    visitor.sees("Cases counted\n89", "counted")
    assert (visitor.chosen("column"), visitor.chosen("frequency")) == (["children"], ["Freq"])
    visitor.choose("frequency", "(one)")
    visitor.sees("Cases counted\n6", "counted")
    visitor.sees("'Freq' may say how many cases", "warning")


def test_own_rows_come_back_with_weights_and_idealized_values(visit):
    masses = pe.load_example("penguins").body_mass_g
    curve = pe.denoise(pe.histogram(masses))
    visitor = visit("page=denoise&source=penguins&column=body_mass_g&curves=both")
    visitor.sees_drawn("raw", "count", curve.histogram.counts)
    visitor.page.get_by_text("Weigh outliers and idealize values").click()
    visitor.sees(curve.weights(masses).mean_in_words())
    rows = pd.read_csv(visitor.download("Download my rows"))
    assert "species" in rows
    np.testing.assert_allclose(rows.body_mass_g_weight, curve.weights(masses).weights)
    np.testing.assert_allclose(rows.body_mass_g_idealized, curve.idealize(masses))
    visitor.page.locator(".own-rows").get_by_text("Show the code").click()
    visitor.sees("result.idealize(", "code")
