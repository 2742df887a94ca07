"""Set up Turnstock's own environment in .venv, then open the window or run the checks.

It needs nothing but Python 3.15 or newer, on Windows and on Linux.
"""

from __future__ import annotations  # so that an old Python gets as far as the message

import argparse
import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
CONSTRAINTS = ROOT / "installer" / "constraints.txt"
TESTED_PYTHON = (3, 15)  # and the oldest that will do
NUMERICAL = ("llvmlite", "numba", "numpy", "pandas", "scipy")

# What Qt loads, and the Debian package that has it.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X11_LIBRARIES = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
}


def run(*command: object) -> None:
    if code := subprocess.call([str(word) for word in command], cwd=ROOT):
        sys.exit(code)


def install(*extras: str) -> None:
    """Does nothing while the project's requirements are as they were last time."""
    wanted = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + bytes(ROOT)
    digest = hashlib.sha256(wanted).hexdigest()[:12]
    stamps = [ENVIRONMENT / f"installed-{extra}-{digest}" for extra in ("", *extras)]
    if PYTHON.exists() and all(stamp.exists() for stamp in stamps):
        return
    print("Installing what Turnstock needs into .venv. This takes a few minutes, once.", flush=True)
    create_environment()
    project = f".[{','.join(extras)}]" if extras else "."
    wheels = "--only-binary", ",".join(NUMERICAL)  # or pip would try to compile them
    pip = PYTHON, "-m", "pip", "install", "--quiet", *wheels, "--constraint", pins(), "-e", project
    if subprocess.call([str(word) for word in pip], cwd=ROOT):
        sys.exit(
            "The installation failed. If pip found no version of a package, delete .venv and use "
            f"a 64-bit Python 3.{TESTED_PYTHON[1]}."
        )
    for stamp in stamps:
        stamp.touch()


def pins() -> Path:
    """The tested versions. A newer Python needs newer numerical libraries than those."""
    if environment_version() == TESTED_PYTHON:
        return CONSTRAINTS
    print("This Python is newer than Turnstock was tested with, and so are NumPy and its like.")
    lines = CONSTRAINTS.read_text(encoding="utf-8").splitlines(keepends=True)
    kept = [line for line in lines if line.partition("==")[0] not in NUMERICAL]
    relaxed = ENVIRONMENT / CONSTRAINTS.name
    relaxed.write_text("".join(kept), encoding="utf-8")
    return relaxed


def environment_version() -> tuple[int, ...]:
    """Another Python than this one may have made the environment."""
    printed = subprocess.check_output([PYTHON, "-c", "import sys; print(*sys.version_info[:2])"])
    return tuple(map(int, printed.split()))


def create_environment() -> None:
    """One that an older Python made is replaced."""

    def succeeds(*command: object) -> bool:
        return subprocess.run(list(map(str, command)), capture_output=True).returncode == 0

    has_pip = PYTHON.exists() and succeeds(PYTHON, "-m", "pip", "--version")
    if has_pip and environment_version() >= TESTED_PYTHON:
        return
    if not succeeds(sys.executable, "-c", "import ensurepip"):  # Debian ships it apart
        install_packages([f"python3.{sys.version_info.minor}-venv"])
    run(sys.executable, "-m", "venv", "--clear", ENVIRONMENT)


def is_loadable(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def provide_qt_libraries(libraries: dict[str, str]) -> None:
    if not sys.platform.startswith("linux"):
        return
    missing = [package for library, package in libraries.items() if not is_loadable(library)]
    if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        missing.append("fonts-dejavu-core")
    if missing:
        install_packages(missing)


def install_packages(packages: list[str]) -> None:
    """Only as root with apt. Anybody else is told what to install."""
    if shutil.which("apt-get") and hasattr(os, "geteuid") and os.geteuid() == 0:
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        subprocess.call(["apt-get", "update", "-qq"])
        if not subprocess.call(["apt-get", "install", "-qq", "--no-install-recommends", *packages]):
            return
    sys.exit(
        "Turnstock needs system packages that are missing. On Debian or Ubuntu, run:\n"
        f"  sudo apt-get install {' '.join(packages)}"
    )


def main() -> None:
    if sys.version_info < TESTED_PYTHON:
        sys.exit(f"Turnstock needs Python 3.{TESTED_PYTHON[1]} or newer.")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["run", "test", "lint", "bench", "install"])
    parser.add_argument("rest", nargs=argparse.REMAINDER, help="passed on to the task")
    arguments = parser.parse_args()
    if arguments.task == "run":
        install()
        if os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
            provide_qt_libraries(QT_LIBRARIES | X11_LIBRARIES)
        window = [str(PYTHON), "-m", "turnstock_desktop", "--example", *arguments.rest]
        sys.exit(subprocess.call(window))
    if arguments.task == "install":
        install("lint", "test")
        return
    if arguments.task == "lint":
        install("lint")
        run(PYTHON, "-m", "ruff", "check", ".")
        run(PYTHON, "-m", "ruff", "format", "--check", ".")
        run(PYTHON, "-m", "mypy")
        run(SCRIPTS / "lint-imports")
        return
    install("test")
    provide_qt_libraries(QT_LIBRARIES)
    if arguments.task == "test":
        on_each_core = "-n", "auto", "--maxprocesses", 4, "--dist", "worksteal"
        run(PYTHON, "-m", "pytest", "-q", *on_each_core, *arguments.rest)
    else:
        name, *rest = arguments.rest or ["daily"]
        run(PYTHON, "-m", f"tests.benchmarks.{name}", *rest)


if __name__ == "__main__":
    main()
