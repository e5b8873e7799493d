"""A secondary chart, which the browser gets once it has painted the main one."""

import panel as pn

from dashboards.parts.form import Part, column


class Later(pn.Column):
    """Each figure adds about a tenth of a second to a page's first paint. Once a page is up, nothing waits."""

    def __init__(self, *parts: Part) -> None:
        content = column(*parts)
        # It keeps the room, so that nothing jumps.
        room = sum(each.min_height or 0 for each in content)
        super().__init__(sizing_mode="stretch_width", min_height=room)

        @pn.io.hold()
        def reveal() -> None:
            self.param.update(objects=[content], min_height=None)

        pn.state.onload(reveal)
