"""Decorators for numerical kernels, which numba compiles on first use and keeps on disk."""

import hashlib
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from turnstock.common.folders import compiled_code_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_kernel_modules: set[str] = set()
_cache_folder_lock = threading.Lock()
_interpreting = ContextVar("interpreting", default=False)


def compiled(function: Function) -> Function:
    """Compile `function`. It releases the interpreter lock, so threads run it side by side."""
    return _compile(function)


def compiled_loop(function: Function) -> Function:
    """Like `compiled`, for an inner loop that creates and returns no arrays.

    It counts no references, which otherwise costs more than the sums in a microsecond's kernel.
    """
    dispatcher: Any = _compile(function, _nrt=False)

    @wraps(function)
    def kernel(*arguments: Any, **named: Any) -> Any:
        return (function if _interpreting.get() else dispatcher)(*arguments, **named)

    vars(kernel)["_numba_type_"] = dispatcher._numba_type_  # other kernels call the compiled one
    return cast("Function", kernel)


@contextmanager
def interpreted(wanted: bool = True) -> Iterator[None]:
    """Run this thread's compiled loops as plain Python: far slower, but with no wait to compile."""
    token = _interpreting.set(wanted)
    try:
        yield
    finally:
        _interpreting.reset(token)


def also_compiled(function: Function) -> Function:
    """Leave `function` plain Python, and let kernels call it too: one copy of a rule for both."""
    _kernel_modules.add(function.__module__)
    register_jitable(_nrt=False, error_model="numpy", no_cfunc_wrapper=True, forceinline=True)(
        function
    )
    return function


def declare_kernel_module(name: str) -> None:
    """For a module that kernels call into by other means than the decorators above."""
    _kernel_modules.add(name)


def _compile(function: Function, **options: bool) -> Function:
    _kernel_modules.add(function.__module__)
    with _cache_folder_lock:
        usual_folder = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(compiled_code_folder() / fingerprint(function.__module__))
        try:
            decorate = numba.njit(
                cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options
            )
            return cast("Function", decorate(function))
        finally:
            numba.config.CACHE_DIR = usual_folder


@cache
def fingerprint(module_name: str) -> str:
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
        digest.update(fingerprint(origin).encode())
    return digest.hexdigest()[:12]
