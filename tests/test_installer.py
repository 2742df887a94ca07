import importlib.util
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.texts import ROOT

INSTALLER = ROOT / "installer"

# Nothing of ours may come to need what the frozen build leaves out.
IMPORT_ALL_WITHOUT = """
import ast, importlib, pathlib, sys
sys.modules.update(dict.fromkeys(sys.argv[2:]))
for folder in ("core", "desktop"):
    for path in pathlib.Path(sys.argv[1], folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                exec(compile(ast.Module([node], []), str(path), "exec"), {})
"""


def script(name):
    spec = importlib.util.spec_from_file_location(name, INSTALLER / f"{name}.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def test_every_import_works_without_what_the_build_leaves_out():
    command = [sys.executable, "-c", IMPORT_ALL_WITHOUT, ROOT, *script("left_out").MODULES]
    ended = subprocess.run(command, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr


def test_the_build_keeps_the_parts_of_qt_that_the_window_loads():
    needed = ["Qt6OpenGL.dll", "translations\\qtbase_nl.qm", "plugins\\imageformats\\qsvg.dll"]
    unused = ["opengl32sw.dll", "translations\\qtbase_de.qm", "plugins\\imageformats\\qtiff.dll"]
    is_needed = script("left_out").is_needed
    assert [name for name in needed + unused if is_needed(f"PySide6\\{name}")] == needed


def test_the_setups_paths_suit_windows():
    text = (INSTALLER / "turnstock.nsi").read_text(encoding="utf-8")
    assert set(re.findall(r"\$\{FOLDER\}(.)", text)) == {"\\"}


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed")
def test_the_setup_is_a_64_bit_program(tmp_path):
    build = script("build")
    build.DIST, build.FOLDER = tmp_path, tmp_path / "Turnstock"
    build.FOLDER.mkdir()
    build.ICON = build.FOLDER / "turnstock.ico"
    build.write_icon()
    (build.FOLDER / "turnstock.exe").touch()
    build.compile_setup()
    (setup,) = tmp_path.glob("Turnstock-*-setup.exe")
    assert b"PE\0\0\x64\x86" in setup.read_bytes()[:1024]


@pytest.fixture
def bootstrap(tmp_path):
    module = script("bootstrap")
    module.ENVIRONMENT, module.PYTHON = tmp_path, tmp_path / "python"
    module.create_environment = lambda: None
    return module


@pytest.mark.parametrize(("python", "pins_numpy"), [((3, 15), True), ((3, 16), False)])
def test_a_newer_python_gets_a_numpy_that_has_a_wheel(bootstrap, monkeypatch, python, pins_numpy):
    commands = []
    bootstrap.environment_version = lambda: python
    monkeypatch.setattr(subprocess, "call", lambda command, **_: commands.append(command))
    bootstrap.install()
    (pip,) = commands
    pins = (ROOT / pip[pip.index("--constraint") + 1]).read_text()
    assert ("\nnumpy==" in pins, "\npydantic==" in pins) == (pins_numpy, True)


def test_a_failed_installation_says_which_python_to_use(bootstrap, monkeypatch):
    bootstrap.environment_version = lambda: (3, 16)
    monkeypatch.setattr(subprocess, "call", lambda *_, **__: 1)
    with pytest.raises(SystemExit, match=r"64-bit Python 3\.15"):
        bootstrap.install()
    assert not list(bootstrap.ENVIRONMENT.glob("installed-*"))


@pytest.mark.parametrize(("python", "is_replaced"), [((3, 11), True), ((3, 15), False)])
def test_an_environment_of_an_older_python_is_replaced(python, is_replaced):
    bootstrap, commands = script("bootstrap"), []
    bootstrap.PYTHON, bootstrap.environment_version = Path(sys.executable), lambda: python
    bootstrap.run = lambda *command: commands.append(command)
    bootstrap.install_packages = lambda _: None
    bootstrap.create_environment()
    assert ["--clear" in command for command in commands] == [True] * is_replaced
