# PyInstaller's recipe for one folder with both programs. `build.py` runs it.
import os
import sys

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

PACKAGES = ["turnstock", "turnstock_desktop", "turnstock_resources"]

analysis = Analysis(
    [os.path.join(SPECPATH, "frozen_main.py")],
    hiddenimports=[module for package in PACKAGES for module in collect_submodules(package)],
    datas=collect_data_files("turnstock_resources"),
    excludes=["tkinter", "pytest", "setuptools", "pip", "PySide6.QtQml", "PySide6.QtQuick"],
    # numba keys its cache on source files, so the kernels must stay files.
    module_collection_mode={"turnstock": "py"},
)
archive = PYZ(analysis.pure)
icon = os.environ["TURNSTOCK_ICON"] if sys.platform == "win32" else None
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in (("turnstock", True), ("turnstock-desktop", False))
]
COLLECT(*programs, analysis.binaries, analysis.datas, name="Turnstock")
