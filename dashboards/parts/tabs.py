"""The choice among a page's views."""

from dashboards.parts.controls import entry, segments
from dashboards.parts.form import Field
from propest.models.core.model import Model


def tabs(model: Model) -> list[Field]:
    """If the views have headings, one row chooses a heading, and another a view under it."""
    views = segments(model, "view")
    last_seen: dict[str, str] = {}
    for each in model.view_types:
        last_seen.setdefault(each.heading, each.key)
    if len(last_seen) == 1:
        return [views]

    def open_set(heading: str) -> None:
        views.accept(last_seen.get(heading, model.view))

    def mark(view: str) -> None:
        heading = model.views[view].heading
        last_seen[heading] = view
        headings.update(value=heading)
        views.fields[0].update(options=[(each.key, each.title) for each in model.view_types if each.heading == heading])

    options = [(each, each) for each in last_seen]
    headings = entry("segments", open_set, label="Kind of view", options=options, style="sets")
    views.follow(mark)
    return [headings, views]
