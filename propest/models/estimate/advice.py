"""The recommended interval.

The choice never looks at the counts. If it did, the coverage that the page shows would not be that of the advice.
"""

RECOMMENDED = "recommended"
OPTION = {"Recommended": RECOMMENDED}
FOR_REPEATED_LOOKS = (
    "Anytime is for a sample that is read again and again as it grows. The plots judge this one look only, where it "
    "covers more than it claims. The other methods are valid only if you look once."
)

_TWO_SIDED = "mid-p"
_ONE_SIDED = "clopper-pearson"
_REASONS = {
    _TWO_SIDED: "Mid-P is recommended because it stays close to its claim even for few cases or rare outcomes, "
    "and misses about equally on both sides. Clopper-Pearson never falls short, but is wider.",
    _ONE_SIDED: "Clopper-Pearson is recommended because a bound is read as a guarantee, and this one never covers "
    "less than it claims. Wilson and Wald can fall well short on one side.",
}


def recommended(alternative: str) -> str:
    return _TWO_SIDED if alternative == "two-sided" else _ONE_SIDED


def method_name(method: str, alternative: str) -> str:
    return recommended(alternative) if method == RECOMMENDED else method


def reason(alternative: str) -> str:
    return _REASONS[recommended(alternative)]
