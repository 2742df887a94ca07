"""Decorators for numerical kernels, which numba compiles on first use and keeps on disk."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import wraps
from importlib import import_module
from pathlib import Path
from typing import Any, cast

import numba
from numba.extending import register_jitable

from turnstock.common.cache_files import read_whole, write_whole
from turnstock.common.code_cache import CodeCache
from turnstock.common.fingerprints import digest, fingerprint
from turnstock.common.folders import compiled_code_folder
from turnstock.common.inlining import INLINING_COMPILER

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
INLINED = {**_OPTIONS, "_nrt": False, "forceinline": True, "pipeline_class": INLINING_COMPILER}

_caches: dict[str, CodeCache] = {}
_overloading: set[str] = set()
_interpreting = ContextVar("interpreting", default=False)


def compiled[Function: Callable[..., Any]](function: Function) -> Function:
    """Compile `function`. It releases the interpreter lock, so threads run it side by side."""
    return _compile(function)


def compiled_loop[Function: Callable[..., Any]](function: Function) -> Function:
    """Like `compiled`, for an inner loop that creates and returns no arrays.

    It counts no references, which otherwise costs more than the sums in a microsecond's kernel.
    """
    dispatcher: Any = _compile(function, _nrt=False)

    @wraps(function)
    def kernel(*arguments: Any, **named: Any) -> Any:
        return (function if _interpreting.get() else dispatcher)(*arguments, **named)

    # Other kernels call the compiled one.
    vars(kernel).update(_numba_type_=dispatcher._numba_type_, py_func=function)
    return cast("Function", kernel)


@contextmanager
def interpreted(wanted: bool = True) -> Iterator[None]:
    """Run this thread's compiled loops as plain Python: far slower, but with no wait to compile."""
    token = _interpreting.set(wanted)
    try:
        yield
    finally:
        _interpreting.reset(token)


def also_compiled[Function: Callable[..., Any]](function: Function) -> Function:
    """Leave `function` plain Python, and let kernels call it too: one copy of a rule for both."""
    register_jitable(**INLINED)(function)
    return function


def declare_kernel_module(name: str) -> None:
    """For a module whose functions kernels call through numba's `overload`."""
    _overloading.add(name)


def note_compiled(stage: str, packages: tuple[str, ...]) -> None:
    """Record the code that this process has so far used of the kernels in `packages`."""
    used = {
        name: (one.version, sorted(one.files_in_use))
        for name, one in _caches.items()
        if one.files_in_use and name.startswith(packages)
    }
    write_whole(_note_path(stage), json.dumps(used).encode())


def is_on_disk(stage: str) -> bool:
    """Whether all that `note_compiled` recorded is still there, whole and up to date."""
    if (note := read_whole(_note_path(stage))) is None:
        return False
    for name, (version, files) in json.loads(note).items():
        with suppress(ImportError):
            import_module(name.rpartition(".")[0])
        if name not in _caches or _caches[name].version != version:
            return False
        if not all(read_whole(compiled_code_folder() / file) for file in files):
            return False
    return True


def _note_path(stage: str) -> Path:
    return compiled_code_folder() / f"{stage}-{digest(__file__, sys.version)}"


def _compile[Function: Callable[..., Any]](function: Function, **options: bool) -> Function:
    settings = {**_OPTIONS, "nogil": True, **options}
    packages = {"turnstock", function.__module__.partition(".")[0]}
    name = f"{function.__module__}.{function.__name__}"
    dispatcher = numba.njit(**settings)(function)
    dispatcher._cache = _caches[name] = CodeCache(
        name, lambda: fingerprint((function, settings, INLINED), packages, _overloading)
    )
    return cast("Function", dispatcher)
