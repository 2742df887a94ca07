"""The command line. Its names, flags and JSON are a contract: only ever add to them."""

import io
import sys
from collections.abc import Sequence

from turnstock.common.progress import keep_libraries_to_one_thread


def main(arguments: Sequence[str] | None = None) -> None:
    keep_libraries_to_one_thread()
    from turnstock.cli.app import run

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe may lack € or ±
    sys.exit(run(arguments))
