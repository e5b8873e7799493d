import numpy as np

import propest as pe


def test_the_lesson_on_simpsons_paradox_draws_strata_and_then_a_survey(visit):
    table = pe.load_example("recovery")
    roles = pe.analyses.Roles(answer="recovered", group="treatment", strata="severity")
    difference = pe.analyses.two_groups(table, roles).results[0]
    visitor = visit("lesson=simpsons-paradox")
    visitor.sees("48.8%")
    visitor.press("Next")
    visitor.choose("strata_column", "severity")
    visitor.sees("Adjusting reverses the result")
    visitor.sees_drawn("strata", "lower", difference.strata.lower)
    visitor.sees_drawn("adjusted", "upper", [difference.upper])
    assert visitor.control("contrast_method").count() == 0
    np.testing.assert_allclose(visitor.table().lower, difference.to_frame().lower)
    visitor.press("Next")
    visitor.sees("This reversal", "lesson")
    visitor.press("Close")

    visitor.press("How were the data collected?")
    visitor.choose("clusters_column", "severity")
    visitor.choose("strata_column", "(none)")
    visitor.sees("Allowing for the design")
    clustered = pe.survey_contrast(
        table.recovered, by=table.treatment, groups=("new", "standard"), success="yes", clusters=table.severity
    )
    visitor.sees_drawn("adjusted", "upper", [clustered.upper])
    visitor.sees_drawn("plain", "upper", [difference.crude.upper])
    assert visitor.crushed_plots() == 0
