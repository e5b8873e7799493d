"""A page names its controls by their labels."""

import pytest

from propest.models.denoise.model import DenoiseModel
from propest.models.estimate.model import EstimateModel


def test_an_outputs_error_names_its_controls():
    model = DenoiseModel(suggested=False, tuned=False, l_min=20, l_max=9)
    model.fit.active = True
    assert model.parameter("l_min").label in str(model.fit.error)
    assert model.parameter("l_max").label in str(model.fit.error)
    assert "l_m" not in str(model.fit.error)


@pytest.mark.parametrize(
    ("message", "argument", "shown"),
    [
        ("Set the decimal option to point.", None, "Set “Decimal mark” to point."),
        ("To use it, set the counts option.", None, "To use it, set “Cases in each row”."),
        ("The row's 'leave_out' is no leave_out.", None, "The row's 'leave_out' is no “Leave out”."),
        ("confidence must be low.", "confidence", "“Confidence level” must be low."),
        ("Neither the odd option nor odd_name.", "odd", "Neither the odd option nor odd_name."),
    ],
)
def test_only_the_names_of_settings_are_replaced(message, argument, shown):
    assert EstimateModel().views["one"].output.in_page_words(message, argument) == shown
