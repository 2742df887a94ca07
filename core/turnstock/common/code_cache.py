"""Compiled code on disk. A file that is empty, torn or out of date is simply compiled again.

numba's own cache will not do. It fails on a damaged file, overlooks a constant or a rule in
another module, ties a frozen program's code to that one executable, and lets two processes give
different code the same file name. Here a file is named after all that went into it.
"""

import pickle
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from turnstock.common.cache_files import read_whole, write_whole
from turnstock.common.fingerprints import digest, shape_of
from turnstock.common.folders import compiled_code_folder

_TOOLS = sys.version, numba.__version__, llvmlite.__version__, np.__version__
_SECONDS_TO_KEEP_OLD_CODE = 30 * 24 * 3600  # another installation may still use it


class CodeCache:
    """One kernel's code, behind the methods that numba's dispatcher calls."""

    def __init__(self, name: str, fingerprint: Callable[[], str]) -> None:
        self.name = name
        self.files_in_use: set[str] = set()
        self._fingerprint = fingerprint

    @cached_property
    def version(self) -> str:
        """Not before the first call, when all that the kernel names has been defined."""
        return digest(self._fingerprint(), _TOOLS, numba.config.BOUNDSCHECK)

    @property
    def cache_path(self) -> Path:
        return compiled_code_folder()

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Not `context.refresh()`, which loads all that compiling needs, SciPy included.
        rtsys.initialize(context)
        name = self._file_name(signature, context.codegen())
        if (content := read_whole(self.cache_path / name)) is None:
            return None
        try:
            result = CompileResult._rebuild(context, *pickle.loads(content))
        except ImportError, AttributeError:  # it names a class that has moved
            return None
        self.files_in_use.add(name)
        return result

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # addresses that hold in this process only
            return
        name = self._file_name(signature, result.codegen)
        self.files_in_use.add(name)
        write_whole(self.cache_path / name, dumps(result._reduce()))
        with suppress(OSError):
            for old in self.cache_path.glob(f"{self._stem}-*"):
                is_old = time.time() - old.stat().st_mtime > _SECONDS_TO_KEEP_OLD_CODE
                if is_old and self.version not in old.name:
                    old.unlink()

    @property
    def _stem(self) -> str:
        return ".".join(self.name.split(".")[-2:]).replace("<", "").replace(">", "")

    def _file_name(self, signature: Any, codegen: Any) -> str:
        arguments = [shape_of(one) for one in getattr(signature, "args", signature)]
        return f"{self._stem}-{self.version}-{digest(arguments, codegen.magic_tuple())}"
