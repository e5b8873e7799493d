import numpy as np

import propest as pe


def test_stepping_dragging_and_sending_to_coverage(visit):
    visitor = visit("page=prior&trials=5&optimizer=newton")
    visitor.sees("stalls")
    steps = pe.optimize_prior(5, optimizer="newton").to_frame()
    visitor.press("Step")
    visitor.sees_drawn("steps", "x", steps.alpha0[:1])
    visitor.sees("Start. Score a first guess", "stage")
    visitor.press("Play")
    visitor.sees_drawn("steps", "x", steps.alpha0)
    visitor.sees("Result", "stage")
    alpha0 = visitor.drag("alpha0", 70)
    visitor.sees(f"α₀ = {alpha0:.4g} is chosen by hand")
    visitor.press("Open in Coverage")
    visitor.sees("Exact coverage at N = 5")
    visitor.control("methods").get_by_text("Your α₀ × normal").wait_for()
    p = visitor.drawn("free-normal", "x")
    visitor.sees_drawn("free-normal", "y", pe.coverage(5, p, pe.Bayes(alpha0)))


def test_a_run_streams_cancels_and_runs_again(visit):
    visitor = visit("page=prior&view=all&most_trials=7000&posterior=beta")
    visitor.eventually(lambda: 0 < visitor.drawn("round0").size < 7000)
    visitor.press("Cancel")
    visitor.sees("Cancelled", "status")
    visitor.page.wait_for_timeout(1000)
    kept = visitor.drawn("round0")
    visitor.page.wait_for_timeout(1000)
    np.testing.assert_array_equal(visitor.drawn("round0"), kept)
    visitor.press("Run again")
    visitor.eventually(lambda: visitor.drawn("round0").size != kept.size)
    visitor.type("most_trials", 30)
    visitor.sees("Round 3 of 3 has reached N = 30")
    visitor.sees_drawn("round0", "y", pe.prior_curve(30, posterior="beta").alpha0)


def test_a_zone_opens_its_search(visit):
    visitor = visit("page=prior&view=zones&zone_trials=12&bins=100")
    visitor.eventually(lambda: visitor.drawn("free-normal").size > 0)
    visitor.click_plot("map", 20, 8)
    visitor.sees("At N = 8")
    visitor.eventually(lambda: visitor.link().get("p_range") == "0.5~0.55")
