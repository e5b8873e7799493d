"""A numba that has dropped a private name costs only the disk cache."""

import sys

import numba
import pytest

from propest._core import compiled


def twice(x):
    return 2 * x


@pytest.mark.parametrize("gone", ["the module", "a method"])
def test_a_kernel_works_without_the_cache_guard(gone, monkeypatch):
    assert compiled.kernel(twice).stats.cache_path
    if gone == "the module":
        monkeypatch.setitem(sys.modules, "propest._core.kernel_cache", None)
    else:
        monkeypatch.delattr(numba.core.caching.IndexDataCacheFile, "_data_path")
    kernel = compiled.kernel(twice)
    assert (kernel(21), kernel.stats.cache_path) == (42, None)


def test_nothing_seems_to_compile_without_the_lock(monkeypatch):
    monkeypatch.delattr(numba.core.compiler_lock, "global_compiler_lock")
    assert compiled.is_compiling() is False
