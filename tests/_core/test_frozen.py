"""Results and settings are shared between threads, visitors and caches, so none may be changed in place."""

import dataclasses
import importlib
import pkgutil

import propest

LIBRARY = ("_core", "binomial", "histograms", "prior", "intervals", "contrasts", "smoothing", "prior_curves")


def dataclasses_in(package):
    for found in pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}."):
        for value in vars(importlib.import_module(found.name)).values():
            if isinstance(value, type) and dataclasses.is_dataclass(value) and value.__module__ == found.name:
                yield value


def test_the_public_results_and_the_numerical_librarys_own_records_are_frozen():
    public = [value for name in propest.__all__ if dataclasses.is_dataclass(value := getattr(propest, name))]
    inner = [each for package in LIBRARY for each in dataclasses_in(f"propest.{package}")]
    assert len(public) > 15
    assert len(inner) > 40
    assert [each.__name__ for each in public + inner if not each.__dataclass_params__.frozen] == []
