import numpy as np

from propest import analyses
from tests.analyses.design_tables import CASES


def test_a_design_replaces_the_coverage_and_shows_the_plain_interval_beside_its_own(visit):
    roles = analyses.Roles(answer="cured", group="arm", weights="w", clusters="site")
    one = analyses.proportion(CASES, roles).to_frame()
    groups = analyses.by_group(CASES, roles).to_frame()
    visitor = visit("page=estimate&order=listed&source=file&column=cured&by=arm&weights_column=w&clusters_column=site")
    visitor.upload("sites.csv", CASES.to_csv(index=False))
    visitor.sees("allowing for the weights in “w” and the clusters in “site”")
    visitor.sees_drawn("designed", "lower", one.lower)
    visitor.sees_drawn("plain", "lower", one.plain_lower)
    assert visitor.page.locator(".bk-Figure:visible").count() == 1
    np.testing.assert_allclose(visitor.table().design_effect, one.design_effect)

    visitor.press("Categories and groups")
    visitor.sees_drawn("designed-rows", "upper", groups.upper)
    np.testing.assert_allclose(visitor.table().plain_upper, groups.plain_upper)

    visitor.press("One proportion")
    visitor.choose("weights_column", "(none)")
    visitor.choose("clusters_column", "(none)")
    visitor.sees("assuming independent cases")
    visitor.eventually(lambda: visitor.page.locator(".bk-Figure:visible").count() == 2)
    assert visitor.crushed_plots() == 0
