"""Run the named groups of benchmarks, or all of them. The exit status is 1 if a target is missed."""

import argparse
import importlib
import sys

GROUPS = (
    "intervals",
    "contrasts",
    "looks",
    "designs",
    "prior",
    "smoothing",
    "studies",
    "reading",
    "formatted",
    "dashboard",
    "opening",
    "classroom",
    "launches",
    "accuracy",
    "real",
    "tuning_map",
    "samples",
    "outliers",
    "peaks",
    "noticing",
    "classifier",
    "table_s1",
)

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
chosen = parser.parse_args().groups or GROUPS
if unknown := set(chosen) - set(GROUPS):
    parser.error(f"unknown group {unknown.pop()!r}; the groups are {', '.join(GROUPS)}")
all_met = True
for group in chosen:
    print(f"\n{group}", flush=True)
    for figure in importlib.import_module(f"benchmarks.{group}").figures():
        print(f"  {figure}", flush=True)
        all_met &= figure.is_met
sys.exit(not all_met)
