"""What a link to the De-noise page meant in the first release, where that differs from today."""

from typing import ClassVar

from propest._core.notes import Note
from propest.models.core.first_link import FirstLink
from propest.models.denoise.sliders import SLIDERS

_CHOICES = ("source", "curves", "band", "calibration", "simultaneous", "suggested", "tuned", *SLIDERS)


class DenoiseLink(FirstLink):
    later_settings = ("by", "first", "second", "floor", "ceiling", "tuned", "tuned_simulation", "frequency")
    later_views = ("groups",)
    resets: ClassVar = dict.fromkeys(_CHOICES, ("first_link",))


def changed_meanings(first_link: tuple[str, ...]) -> list[Note]:
    """For the sliders' curve of a table, which now has defaults of its own."""
    named = set(first_link)
    meant = {}
    if "curves" not in named:
        meant["curves=goofy"] = "no automatic curve"
    if named.isdisjoint({"suggested", *SLIDERS}):
        meant["tuned=false"] = "sliders that are not tuned"
    if "band" not in named:
        meant["band=calibrated"] = "the band of the paper's formula"
    if not (named and meant):
        return []
    words = (
        f"In propest's first version, this link meant {', and '.join(meant.values())}. "
        f"For that, add &{'&'.join(meant)} to it."
    )
    return [Note(words, kind="changed-link")]
