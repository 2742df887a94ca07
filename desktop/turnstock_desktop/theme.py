"""Light and dark. Chart colours are Okabe and Ito's, which colour-blind people can tell apart."""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from turnstock.common.states import State
from turnstock_resources import FOLDER

_LEAST_POINTS = 9.5
_SIZES = {"small": 0.9, "usual": 1.0, "raised": 1.1, "large": 1.25, "largest": 1.65}


@dataclass(frozen=True)
class Theme:
    window: str
    card: str
    field: str
    stripe: str
    text: str
    muted: str
    faint: str
    line: str
    edge: str  # of a control
    rail: str  # behind the list of pages
    accent: str
    on_accent: str
    soft_accent: str
    error: str
    error_ground: str
    warning: str
    warning_ground: str
    good: str
    good_ground: str
    assumed: str
    assumed_ground: str
    quiet_ground: str
    series: tuple[str, ...]

    def colour(self, place: int) -> str:
        return self.series[place % len(self.series)]

    def ink(self, state: State) -> str:
        return self._of(state)[0]

    def ground(self, state: State) -> str:
        return self._of(state)[1]

    def _of(self, state: State) -> tuple[str, str]:
        return {
            State.URGENT: (self.error, self.error_ground),
            State.RISK: (self.warning, self.warning_ground),
            State.ACTION: (self.accent, self.soft_accent),
            State.ASSUMED: (self.assumed, self.assumed_ground),
            State.GOOD: (self.good, self.good_ground),
            State.QUIET: (self.muted, self.quiet_ground),
        }[state]


LIGHT = Theme(
    window="#f4f6f9", card="#ffffff", field="#ffffff", stripe="#f8fafc", text="#16202e",
    muted="#566375", faint="#8591a2", line="#e0e5ec", edge="#c4ccd8", rail="#13233d",
    accent="#145cb3", on_accent="#ffffff", soft_accent="#e3eefc", error="#b42318",
    error_ground="#fde8e6", warning="#8f5200", warning_ground="#fdf0d3", good="#0b6e4f",
    good_ground="#def4ea", assumed="#6a3fb0", assumed_ground="#f0eafb", quiet_ground="#eceff4",
    series=("#0072b2", "#e69f00", "#56b4e9", "#d55e00", "#009e73", "#cc79a7", "#444444", "#b3a500"),
)  # fmt: skip
DARK = Theme(
    window="#12161d", card="#1c222c", field="#151a22", stripe="#202732", text="#e8ecf2",
    muted="#a3aebe", faint="#748092", line="#2d3643", edge="#465163", rail="#0b0f16",
    accent="#74b4f7", on_accent="#0b1420", soft_accent="#1f3653", error="#ff9a8f",
    error_ground="#47211f", warning="#f5c15c", warning_ground="#3f3214", good="#6fd6a8",
    good_ground="#16382c", assumed="#c5a9f7", assumed_ground="#312750", quiet_ground="#28303c",
    series=("#3d9be0", "#e69f00", "#9ad4f5", "#f07428", "#1dbd8f", "#cc79a7", "#dddddd", "#f0e442"),
)  # fmt: skip

_current = LIGHT


def current_theme() -> Theme:
    return _current


@cache
def font(size: str = "usual", *, strong: bool = False) -> QFont:
    """Our own typeface, so that a page fits alike on every system. A larger system font holds."""
    chosen = QFont(_family())
    chosen.setPointSizeF(_points(size))
    chosen.setWeight(QFont.Weight.DemiBold if strong else QFont.Weight.Normal)
    chosen.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return chosen


@cache
def _family() -> str:
    for path in (FOLDER / "fonts").glob("*.otf"):
        QFontDatabase.addApplicationFont(str(path))
    return "Inter"


def _points(size: str) -> float:
    system = QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont).pointSizeF()
    return round(max(_LEAST_POINTS, system) * _SIZES[size], 1)


def apply_theme(name: str) -> None:
    """`name` is "light" or "dark"; anything else follows the system."""
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = {"light": LIGHT, "dark": DARK}.get(name, DARK if system_is_dark else LIGHT)
    if theme is _current and application.styleSheet():
        return
    _current = theme
    if not application.styleSheet():
        application.setStyle("Fusion")
        application.setFont(font())
    application.setPalette(_palette(theme))
    application.setStyleSheet(
        Template((FOLDER / "style.qss").read_text(encoding="utf-8")).substitute(
            asdict(theme) | {size: _points(size) for size in _SIZES},
            icons=(FOLDER / "icons").as_posix(),
            family=_family(),
            tick_ground=LIGHT.accent,
        )
    )


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.card), QColor(theme.window))
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.card, (role.Base, role.ToolTipBase)),
        (theme.stripe, (role.AlternateBase,)),
        (theme.faint, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.on_accent, (role.HighlightedText,)),
    ):
        for one in roles:
            palette.setColor(one, QColor(colour))
    for one in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, one, QColor(theme.faint))
    return palette
