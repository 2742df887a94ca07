"""Build the self-contained folder dist/Turnstock, and with NSIS the Windows setup.

PyInstaller builds for the system that it runs on, so the folder for Windows is built there.
NSIS can pack it on any system.
"""

import argparse
import os
import runpy
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib import metadata
from pathlib import Path

INSTALLER = Path(__file__).resolve().parent
ROOT = INSTALLER.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
FOLDER = DIST / "Turnstock"
ICON = BUILD / "turnstock.ico"
_BUILD_TOOLS = {"altgraph", "pip", "pyinstaller-hooks-contrib", "setuptools", "turnstock"}
_LICENCE_WORDS = ("licen", "copying", "notice")


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True)


def in_own_environment() -> None:
    """A normal install: PyInstaller cannot follow an editable one."""
    environment = BUILD / "environment"
    python = environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not (marker := environment / sys.implementation.cache_tag).exists():
        venv.create(environment, clear=True, with_pip=True)  # another Python may have made it
        marker.touch()
    pip = python, "-m", "pip", "install", "--quiet", "--constraint", INSTALLER / "constraints.txt"
    run(*pip, ROOT, "pyinstaller")
    run(python, __file__, "--inside")


def write_icon() -> None:
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    from turnstock_resources import FOLDER as RESOURCES

    reader = QImageReader(str(RESOURCES / "icons" / "turnstock.svg"))
    reader.setScaledSize(QSize(256, 256))
    if not reader.read().save(str(ICON)):
        sys.exit("The icon could not be written.")


def licences() -> str:
    python = Path(sysconfig.get_path("stdlib")) / "LICENSE.txt"
    python = python if python.exists() else Path(sys.base_prefix) / "LICENSE.txt"
    sections = [
        "Turnstock includes the software below. Qt and PySide6 are used under the GNU LGPL 3.\n"
        "Their libraries are separate files in _internal, which you may replace; their source\n"
        "is at https://download.qt.io.",
        f"Python {sys.version.split()[0]}\n\n{python.read_text(encoding='utf-8')}",
        *(path.read_text(encoding="utf-8") for path in sorted((INSTALLER / "licences").iterdir())),
        (INSTALLER.parent / "resources/turnstock_resources/fonts/LICENCE.txt").read_text("utf-8"),
    ]
    for package in sorted(metadata.distributions(), key=lambda package: package.name.casefold()):
        if package.name.casefold() not in _BUILD_TOOLS:
            about = package.metadata
            declared = about.get_all("License-Expression") or about.get_all("License") or []
            texts = [
                Path(str(file.locate())).read_text(encoding="utf-8", errors="replace")
                for file in package.files or ()
                if ".dist-info" in str(file)
                and any(w in str(file).casefold() for w in _LICENCE_WORDS)
            ]
            sections.append(
                "\n\n".join([f"{package.name} {package.version}", *(texts or declared)])
            )
    return f"\n\n{'=' * 80}\n\n".join(sections)


def freeze() -> None:
    BUILD.mkdir(exist_ok=True)
    write_icon()
    os.environ["TURNSTOCK_ICON"] = str(ICON)
    paths = "--distpath", DIST, "--workpath", BUILD / "pyinstaller"
    spec = INSTALLER / "turnstock.spec"
    run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *paths, spec)
    (FOLDER / "THIRD-PARTY-LICENCES.txt").write_text(licences(), encoding="utf-8")
    shutil.copy(ICON, FOLDER)
    subprocess.run([FOLDER / "turnstock", "example"], check=True, stdout=subprocess.DEVNULL)
    print(f"Built {FOLDER}")


def compile_setup() -> None:
    if not (FOLDER / "turnstock.exe").exists():
        print(f"{FOLDER} is no Windows build, so there is no setup.")
        return
    if not (makensis := os.environ.get("MAKENSIS") or shutil.which("makensis")):
        print("There is no setup without NSIS. docs/installing.md says which one.")
        return
    version = runpy.run_path(str(ROOT / "core" / "turnstock" / "__init__.py"))["__version__"]
    setup = DIST / f"Turnstock-{version}-setup.exe"
    defines = f"-DVERSION={version}", f"-DFOLDER={FOLDER}", f"-DSETUP={setup}"
    run(makensis, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, INSTALLER / "turnstock.nsi")
    print(f"Built {setup}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--inside", action="store_true", help="use this Python's own packages")
    parser.add_argument("--setup-only", action="store_true", help="pack the build that is there")
    arguments = parser.parse_args()
    if arguments.inside:
        freeze()
    if arguments.inside or arguments.setup_only:
        compile_setup()
    else:
        in_own_environment()


if __name__ == "__main__":
    main()
