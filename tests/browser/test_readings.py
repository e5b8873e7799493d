"""A file whose encoding is a close call shows its likely readings, and one click chooses."""


def test_a_click_on_a_reading_spells_the_labels_its_way(visit):
    visitor = visit("page=estimate")
    readings = visitor.page.locator(".reading:visible")
    visitor.upload("towns.csv", "town;ok\nPoznań;yes\nPoznań;no\nKraków;yes\nKraków;no\n".encode("cp1250"))
    for label, town in (("Western", "Poznañ"), ("Central European", "Poznań")):
        reading = readings.filter(has_text=town)
        reading.get_by_role("button", name=label, exact=True).click()
        visitor.eventually(reading.locator("button.primary").count)
        visitor.eventually(visitor.page.locator(".preview .tabulator-cell").filter(has_text=town).count)

    visitor.upload("plain.csv", "town;ok\nPoznań;yes\nPoznań;no\n")
    visitor.eventually(lambda: readings.count() == 0)
