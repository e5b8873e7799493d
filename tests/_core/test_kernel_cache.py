import errno
import os
import runpy

import numba
import numpy as np
import pytest

SOURCE = """
from propest._core import compiled

@compiled.{decorator}
def tripled(x):
    return 3 * x
"""


def flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


DAMAGE = {
    "empty": lambda content: b"",
    "truncated": lambda content: content[: len(content) // 2],
    "garbage": lambda content: np.random.default_rng(0).bytes(len(content)),
    "zeros": lambda content: bytes(len(content)),
    "one bit": flipped,
}


def is_loaded_from_disk(source):
    kernel = runpy.run_path(os.fspath(source), run_name=__name__)["tripled"]
    assert kernel(14.0) == 42
    return bool(kernel.stats.cache_hits)


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize(
    ("damage", "decorator"), [*((damage, "kernel") for damage in DAMAGE), ("one bit", "kernel_calling(compiled)")]
)
def test_a_damaged_cache_is_rebuilt(damage, ending, decorator, tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", os.fspath(tmp_path))
    source = tmp_path / "kernels.py"
    source.write_text(SOURCE.format(decorator=decorator))
    assert [is_loaded_from_disk(source), is_loaded_from_disk(source)] == [False, True]

    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [is_loaded_from_disk(source), is_loaded_from_disk(source)] == [False, True]


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_full_disk_fails_no_call_and_revives_no_earlier_code(ending, tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", os.fspath(tmp_path))
    source = tmp_path / "kernels.py"
    source.write_text(SOURCE.format(decorator="kernel").replace("3 * x", "-3.0 * x"))
    assert runpy.run_path(os.fspath(source), run_name=__name__)["tripled"](1.0) == -3
    source.write_text(SOURCE.format(decorator="kernel"))

    def replace(written, path, replace=os.replace):
        if path.endswith(ending):
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(written, path)

    with monkeypatch.context() as full:
        full.setattr(os, "replace", replace)
        assert not is_loaded_from_disk(source)
    assert [is_loaded_from_disk(source), is_loaded_from_disk(source)] == [False, True]
