"""Age bands, dates and skewed values each get axes that suit them."""

import numpy as np

from tests.models.test_denoise_axes import BANDS, DATES

SKEWED = "size\n" + "\n".join(f"{value:.4f}" for value in np.random.default_rng(0).lognormal(2, 1.8, 500))
AXES = "() => [...Bokeh.index.all_views()].map(view => view.model.type).filter(type => type.endsWith('Axis'))"


def test_each_kind_of_column_gets_its_axes(visit):
    visitor = visit("page=denoise")
    offer = visitor.page.get_by_text("Use a logarithmic axis", exact=True)

    visitor.upload("sizes.csv", SKEWED)
    visitor.press("Use a logarithmic axis")
    visitor.eventually(lambda: "LogAxis" in visitor.page.evaluate(AXES))
    offer.wait_for(state="hidden")

    visitor.upload("onsets.csv", DATES)
    visitor.sees("near 2021-")
    visitor.eventually(lambda: "DatetimeAxis" in visitor.page.evaluate(AXES))

    visitor.upload("ages.csv", BANDS)
    visitor.choose("holds", "Bin counts")
    visitor.sees("987 observations in 8 bins")
    visitor.sees("Total", "note")
    visitor.eventually(lambda: np.allclose(visitor.drawn("raw", "density")[:2].sum(), (12 + 55 / 4) / 987))
