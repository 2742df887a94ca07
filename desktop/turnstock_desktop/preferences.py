"""What the window remembers for this user."""

from pathlib import Path

from PySide6.QtCore import QSettings

from turnstock.common.folders import data_folder

_RECENT_PLANS = 8


class Preferences:
    def __init__(self) -> None:
        self._store = QSettings(str(data_folder() / "preferences.ini"), QSettings.Format.IniFormat)

    def get(self, name: str) -> str:
        return str(self._store.value(name, ""))

    def set(self, name: str, value: str) -> None:
        self._store.setValue(name, value)
        self._store.sync()

    @property
    def recent_plans(self) -> list[Path]:
        return [Path(line) for line in self.get("recent").split("\n") if line]

    def note_plan(self, path: Path) -> None:
        plans = dict.fromkeys([path.absolute(), *self.recent_plans])
        self.set("recent", "\n".join(map(str, list(plans)[:_RECENT_PLANS])))
