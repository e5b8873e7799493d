"""Results and settings are shared between threads, visitors and caches, so none may be changed in place."""

import dataclasses
import importlib
import pkgutil

import propest

# A reader keeps its own state as it goes through a file.
READERS = "propest.io."
# An entry among the shared openings is the cache's own bookkeeping, and a guide is no result.
CHANGEABLE = {"_Entry", "Guide"}


def dataclasses_in(package):
    for found in pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}."):
        for value in vars(importlib.import_module(found.name)).values():
            if isinstance(value, type) and dataclasses.is_dataclass(value) and value.__module__ == found.name:
                yield value


def test_the_public_results_and_the_librarys_own_records_are_frozen():
    public = [value for name in propest.__all__ if dataclasses.is_dataclass(value := getattr(propest, name))]
    inner = [each for each in dataclasses_in("propest") if not each.__module__.startswith(READERS)]
    assert len(public) > 15
    assert len(inner) > 100
    assert {each.__name__ for each in public + inner if not each.__dataclass_params__.frozen} <= CHANGEABLE
