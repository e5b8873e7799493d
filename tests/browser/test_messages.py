"""Every kind of message can be read, in both themes."""

import pytest

# WCAG's level AA for ordinary text.
LEAST_CONTRAST = 4.5
KINDS = ["plain", "caption", "caption answer", "note", "heading", "error", "warning", "code", "advice", "lesson", "why"]

# A canvas blends the see-through backgrounds of an element and its ancestors, as the screen does.
_CONTRAST = """element => {
    const pixel = document.createElement("canvas").getContext("2d", {willReadFrequently: true})
    function luminance(colours) {
        for (const colour of colours) (pixel.fillStyle = colour), pixel.fillRect(0, 0, 1, 1)
        const [r, g, b] = [...pixel.getImageData(0, 0, 1, 1).data].map(level => level / 255)
            .map(level => level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4)
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05
    }
    const behind = []
    for (let each = element; each; each = each.parentElement ?? each.getRootNode().host)
        behind.unshift(getComputedStyle(each).backgroundColor)
    const [paper, ink] = [luminance(["#fff", ...behind]), luminance([getComputedStyle(element).color])]
    return Math.max(paper / ink, ink / paper)
}"""
_BESIDE_IT = """(element, kinds) => kinds.forEach(kind =>
    element.after(Object.assign(document.createElement("p"), {className: `text ${kind}`, textContent: kind})))"""


@pytest.mark.parametrize("theme", ["default", "dark"])
def test_every_kind_of_message_stands_out_from_its_background(visit, theme):
    visitor = visit(f"page=denoise&source=file&theme={theme}&nonsense=1")
    visitor.sees("Files do not travel with a link", "setting-upload .error")
    errors = visitor.page.locator(".error:visible").element_handles()
    assert len(errors) == 3  # About the link, in the view, and under the control.
    for error in errors:
        error.evaluate(_BESIDE_IT, KINDS)

    messages = visitor.page.locator(".text:visible").element_handles()
    contrasts = [(each.get_attribute("class"), each.evaluate(_CONTRAST)) for each in messages]
    assert len(contrasts) > len(errors) * len(KINDS)
    assert [(kind, contrast) for kind, contrast in contrasts if not LEAST_CONTRAST <= contrast <= 21] == []
