import propest as pe


def test_comparing_two_groups_and_planning_a_study(visit):
    visitor = visit("page=estimate&view=two&source=typed")
    visitor.sees("The difference was 20.0 percentage points")
    visitor.type("successes1", 35)
    visitor.sees("The difference was −10.0 percentage points")
    visitor.eventually(lambda: visitor.link().get("successes1") == "35")
    reported = visitor.table().query("reported").iloc[0]
    assert abs(reported.lower - pe.contrast(35, 70, 48, 80).lower) < 1e-9
    visitor.choose("design", "Pairs: the same cases twice")
    visitor.sees("assuming independent pairs")

    visitor.press("Plan")
    visitor.choose("goal", "A bound after few or no failures")
    visitor.sees("With a sample of 59")
    visitor.sees_drawn("steady", "x", [59])
    assert visitor.crushed_plots() == 0
