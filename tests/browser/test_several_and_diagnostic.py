import numpy as np

import propest as pe


def test_several_groups_draw_their_pairs_and_their_trend(visit):
    expected = pe.compare_groups([5, 12, 20], 40, [0, 10, 50])
    visitor = visit("page=estimate&view=several&source=typed")
    visitor.type("counts", "0 mg: 5/40; 10 mg: 12/40; 50 mg: 20/40")
    visitor.sees("Of the 3 pairs, 1 clearly differs")
    visitor.sees_drawn("higher", "estimate", [0.375])
    visitor.sees_drawn("groups", "x", [0, 10, 50])
    np.testing.assert_allclose(visitor.table().p_value, expected.to_frame().p_value)
    assert visitor.crushed_plots() == 0


def test_the_lesson_moves_the_predictive_values_and_a_file_gives_them_too(visit):
    visitor = visit("lesson=positive-test")
    visitor.sees("88.5%")
    visitor.press("Next")
    visitor.press("Next")
    visitor.sees("15.4%")
    expected = pe.diagnostic(90, 10, 45, 855, 0.01)
    visitor.sees_drawn("stated", "y", [expected.ppv.estimate, expected.npv.estimate])
    visitor.eventually(lambda: visitor.link().get("prevalence") == "0.01")
    visitor.press("Close")

    visitor.upload("study.csv", "truth,strip,n\nill,red,90\nill,blue,10\nwell,red,45\nwell,blue,855\n")
    visitor.sees("Say which labels of “strip” count as a positive result", "error")
    visitor.choose("positive", "red")
    visitor.sees("“strip” is “red”, and the condition is present where “truth” is “ill”")
    np.testing.assert_allclose(visitor.table().lower, expected.to_frame().lower)
