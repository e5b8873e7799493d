"""Compile options for every kernel, and the SciPy functions that kernels may call.

numba's disk cache misses edits to a callee in another file, so a kernel with such calls uses `kernel_calling`.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

import numba
from llvmlite import binding
from numba.extending import get_cython_function_address
from scipy import special
from scipy.special import cython_special

Function = TypeVar("Function", bound=Callable[..., object])


def _compile(function: Function, callees: tuple[str, ...] = (), **options: Any) -> Function:
    # nogil with a thread pool, because parallel=True aborts when two threads enter it on macOS.
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        from propest._core.kernel_cache import guard_cache

        compiled = numba.njit(cache=True, **options)(function)
        guard_cache(compiled, callees)
    except (RuntimeError, OSError, ImportError, AttributeError):
        # No folder is writable, or this numba lacks the private names of the guard. So every process compiles.
        return numba.njit(**options)(function)
    return compiled


def kernel(function: Function) -> Function:
    return _compile(function)


def kernel_calling(*modules: ModuleType) -> Callable[[Function], Function]:
    """Compile a kernel whose cache also expires when one of these modules changes."""
    digests = tuple(hashlib.sha256(Path(str(module.__file__)).read_bytes()).hexdigest() for module in modules)
    return lambda function: _compile(function, digests)


def vector_kernel(function: Function) -> Function:
    """Compile a hot loop. Multiplications and additions may fuse, but are never reordered."""
    return _compile(function, fastmath={"contract", "nnan", "nsz"})


def summing_kernel(function: Function) -> Function:
    """Compile a loop whose sums may be reordered, so that they vectorise."""
    return _compile(function, fastmath={"contract", "nnan", "nsz", "reassoc"})


def is_compiling() -> bool:
    """Whether another thread is compiling a kernel, or loading one from disk, at this moment."""
    try:
        lock = numba.core.compiler_lock.global_compiler_lock._lock
    except AttributeError:  # The name is numba's own, and may go.
        return False
    if lock.acquire(blocking=False):
        lock.release()
        return False
    return True


def _from_scipy(name: str, arguments: int) -> Callable[..., float]:
    """Link by symbol name, since a kernel that holds a ctypes pointer cannot be cached."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]  # numba sets its options at import.
        return getattr(special, name)
    signature = f'"double ({"double, " * arguments}int'
    exported = next(
        symbol
        for symbol, capsule in cython_special.__pyx_capi__.items()
        if symbol in (name, f"__pyx_fuse_0{name}", f"__pyx_fuse_1{name}") and signature in repr(capsule)
    )
    binding.add_symbol(f"propest_{name}", get_cython_function_address(cython_special.__name__, exported))
    return numba.types.ExternalFunction(f"propest_{name}", numba.float64(*[numba.float64] * arguments))


betainc = _from_scipy("betainc", 3)
betaincinv = _from_scipy("betaincinv", 3)
stdtr = _from_scipy("stdtr", 2)
gammainc = _from_scipy("gammainc", 2)
