"""Decorators for numerical kernels, which numba compiles on first use and keeps on disk."""

import hashlib
import sys
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from turnstock.common.folders import compiled_code_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_kernel_modules: set[str] = set()
_cache_folder_lock = threading.Lock()


def compiled(function: Function) -> Function:
    """Compile `function`. It releases the interpreter lock, so threads run it side by side."""
    return _compile(function)


def compiled_loop(function: Function) -> Function:
    """Like `compiled`, for an inner loop that creates and returns no arrays.

    It counts no references, which otherwise costs more than the sums in a microsecond's kernel.
    """
    return _compile(function, _nrt=False)


def also_compiled(function: Function) -> Function:
    """Leave `function` plain Python, and let kernels call it too: one copy of a rule for both."""
    _kernel_modules.add(function.__module__)
    register_jitable(_nrt=False, error_model="numpy", forceinline=True)(function)
    return function


def declare_kernel_module(name: str) -> None:
    """For a module that kernels call into by other means than the decorators above."""
    _kernel_modules.add(name)


def _compile(function: Function, **options: bool) -> Function:
    _kernel_modules.add(function.__module__)
    with _cache_folder_lock:
        usual_folder = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(compiled_code_folder() / _fingerprint(function.__module__))
        try:
            decorate = numba.njit(
                cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options
            )
            return cast("Function", decorate(function))
        finally:
            numba.config.CACHE_DIR = usual_folder


@cache
def _fingerprint(module_name: str) -> str:
    """A digest of a module's source and of the kernel modules that it imports from.

    numba notices an edit to a kernel's own file only, and would go on running an old copy of a
    rule that the kernel calls in another. A cache folder per fingerprint prevents that.
    """
    module = sys.modules[module_name]
    digest = hashlib.sha256(Path(str(module.__file__)).read_bytes())
    origins = {
        value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
        for value in vars(module).values()
    }
    for origin in sorted(origins & _kernel_modules - {module_name}):
        digest.update(_fingerprint(origin).encode())
    return digest.hexdigest()[:12]
