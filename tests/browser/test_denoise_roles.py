"""The table above the De-noise plot, where a column gets its role."""


def test_frequencies_are_proposed_and_can_be_declined(visit):
    visitor = visit("page=denoise")
    assert not visitor.page.locator(".counted:visible").count()
    visitor.upload("families.csv", "children,Freq\n2,10\n0,25\n1,40\n2,5\n3,7\n4,2\n")
    visitor.sees("89 observations")
    visitor.sees("Cases counted\n89", "counted")
    assert (visitor.chosen("column"), visitor.chosen("frequency")) == (["children"], ["Freq"])

    visitor.choose("frequency", "(one)")
    visitor.sees("Cases counted\n6", "counted")
    visitor.sees("'Freq' may say how many cases", "warning")
