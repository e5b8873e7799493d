import numpy as np
import pandas as pd

import propest as pe


def test_a_file_opens_tuned_and_then_by_groups(visit):
    values = np.random.default_rng(0).normal(size=300).round(6)
    sites = ["<img src=x onerror=alert(1)>", "north", "south"] * 100
    visitor = visit("page=denoise")
    visitor.upload("sites.csv", pd.DataFrame({"depth": values, "site": sites}).to_csv(index=False))
    visitor.sees_drawn("curve-band", "upper", pe.denoise(pe.histogram(values), "tuned").upper)
    visitor.sees_drawn("auto", "estimate", pe.denoise(pe.histogram(values)).estimate)

    groups = pe.denoise_groups(values, sites)
    visitor.press("Groups")
    visitor.sees_drawn("group1-band", "upper", groups.curves["north"].upper)
    visitor.choose("first", sites[0])
    visitor.sees(f"{sites[0]!r} has a larger share than 'north'", "note")
    visitor.sees_drawn("difference-band", "lower", groups.difference(sites[0], "north").lower)
    visitor.eventually(lambda: visitor.link().get("first") == sites[0])
    assert visitor.crushed_plots() == 0
