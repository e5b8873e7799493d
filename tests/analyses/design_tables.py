"""One invented survey in each layout of a table. `CASES` has a row for each case, to take the right figures from."""

import itertools

import numpy as np
import pandas as pd

DESIGN = {"weights": "w", "clusters": "site", "strata": "region"}


def _sites():
    """The sites have the same names in both regions. The last one has no case in arm A."""
    rng = np.random.default_rng(3)
    sites = pd.DataFrame(itertools.product(["north", "south"], "pqrst", "AB"), columns=["region", "site", "arm"])
    sites = sites.assign(w=rng.integers(4, 30, 20) / 4, yes=rng.integers(0, 9, 20), no=rng.integers(1, 9, 20))
    return sites.drop(index=18)


_SITES = _sites()
# One more site was sampled, in which nobody answered.
_SILENT = pd.DataFrame([{"region": "north", "site": "u", "arm": "A", "w": 2.5, "n": 3}])
_ANSWERED = _SITES.melt(["region", "site", "arm", "w"], var_name="cured", value_name="n")
_FREQUENCIES = pd.concat([_ANSWERED, _SILENT], ignore_index=True)
CASES = _FREQUENCIES.loc[_FREQUENCIES.index.repeat(_FREQUENCIES.n)].drop(columns="n").reset_index(drop=True)

_TOTAL = pd.DataFrame([{"region": "Total", "n": _FREQUENCIES.n.sum()}])
_TRIALS = pd.concat([_SITES.assign(n=_SITES.yes + _SITES.no).drop(columns="no"), _SILENT])
_CROSSED = pd.concat([_SITES, _SILENT.rename(columns={"n": "refused"})]).fillna(0)
_CHOICES = CASES.cured.map({"yes": "Bus, Train", "no": "Train"}).mask((CASES.cured == "yes") & (CASES.w > 4), "Bus")
_YES = {"answer": "cured", "success": "yes"}

# Each has the table, and the roles beside those of the design and the groups.
DESIGNED = {
    "cases": (CASES, _YES),
    "cases left out by name": (CASES.fillna("refused"), _YES | {"leave_out": "refused"}),
    "frequencies": (_FREQUENCIES, _YES | {"counts": "n"}),
    "frequencies and their total": (pd.concat([_FREQUENCIES, _TOTAL]), _YES | {"counts": "n"}),
    "trials": (_TRIALS, {"answer": "yes", "trials": "n"}),
    "cross-table": (
        _CROSSED,
        {"answer": "(headings)", "wide": ["yes", "no", "refused"], "success": "yes", "leave_out": "refused"},
    ),
    "several choices": (CASES.assign(cured=_CHOICES), {"answer": "cured", "success": "Bus"}),
}
