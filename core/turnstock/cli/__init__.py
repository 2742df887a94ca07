"""The command line. Its names, flags and JSON are a contract: only ever add to them."""

import io
import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> None:
    from turnstock.cli.app import run

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe may lack € or ±
    sys.exit(run(arguments))
