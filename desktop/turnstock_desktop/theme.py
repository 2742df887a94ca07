"""Light and dark. Chart colours are Okabe and Ito's, which colour-blind people can tell apart."""

from dataclasses import asdict, dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from turnstock_resources import FOLDER


@dataclass(frozen=True)
class Theme:
    window: str
    card: str
    field: str
    stripe: str
    text: str
    muted: str
    line: str
    accent: str
    on_accent: str
    soft_accent: str
    error: str
    error_ground: str
    warning_ground: str
    good: str
    series: tuple[str, ...]

    def colour(self, place: int) -> str:
        return self.series[place % len(self.series)]


LIGHT = Theme(
    window="#f2f4f7", card="#ffffff", field="#ffffff", stripe="#f7f9fb", text="#1b2430",
    muted="#566173", line="#d0d6df", accent="#0b5fa5", on_accent="#ffffff", soft_accent="#dcebf8",
    error="#b3261e", error_ground="#fde7e5", warning_ground="#fff3d1", good="#14713d",
    series=("#0072b2", "#e69f00", "#56b4e9", "#d55e00", "#009e73", "#cc79a7", "#444444", "#b3a500"),
)  # fmt: skip
DARK = Theme(
    window="#171b21", card="#222831", field="#1a1f26", stripe="#272e38", text="#e7ebf0",
    muted="#a4afbd", line="#414a58", accent="#6cb4f0", on_accent="#0c1620", soft_accent="#27425c",
    error="#ff9b91", error_ground="#4d2523", warning_ground="#463b18", good="#79d6a0",
    series=("#3d9be0", "#e69f00", "#9ad4f5", "#f07428", "#1dbd8f", "#cc79a7", "#dddddd", "#f0e442"),
)  # fmt: skip

_STYLE = """
QFrame#card {{ background: {card}; border: 1px solid {line}; border-radius: 8px; }}
QFrame#warning, QLabel#warning {{ background: {warning_ground}; border-radius: 6px; }}
QFrame#error, QLabel#refusal {{ background: {error_ground}; border-radius: 6px; }}
QLabel#warning, QLabel#refusal {{ padding: 6px 8px; }}
QLabel#title {{ font-size: 15pt; font-weight: 600; }}
QLabel#headline {{ font-size: 12pt; font-weight: 600; }}
QLabel#heading {{ font-weight: 600; }}
QLabel#step {{ font-weight: 600; color: {accent}; }}
QLabel#muted {{ color: {muted}; }}
QLabel#problem {{ color: {error}; }}
QLabel#good {{ color: {good}; font-weight: 600; }}
QPushButton {{ background: {card}; border: 2px solid {line}; border-radius: 6px;
    padding: 4px 11px; }}
QPushButton:hover, QPushButton:checked {{ background: {soft_accent}; }}
QPushButton:focus {{ border-color: {accent}; }}
QPushButton#primary {{ background: {accent}; border-color: {accent}; color: {on_accent};
    font-weight: 600; }}
QPushButton#primary:focus {{ border-color: {focus}; }}
QPushButton:disabled, QPushButton#primary:disabled {{ background: {window}; border-color: {line};
    color: {muted}; }}
QLineEdit {{ background: {field}; border: 1px solid {line}; border-radius: 4px; padding: 3px 4px; }}
QLineEdit:focus {{ border: 2px solid {accent}; padding: 2px 3px; }}
QLineEdit[wrong="true"] {{ border: 2px solid {error}; padding: 2px 3px; }}
QCheckBox::indicator, QAbstractItemView::indicator {{ width: 13px; height: 13px;
    background: {field}; border: 1px solid {muted}; border-radius: 3px; }}
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked {{ background: {tick_ground};
    image: url("{tick}"); }}
QCheckBox::indicator:focus {{ border-color: {focus}; }}
QComboBox QLineEdit, QAbstractSpinBox QLineEdit {{ border: none; padding: 0; }}
QListWidget#pages {{ background: {card}; border: none; border-right: 1px solid {line};
    padding: 8px 6px; outline: none; font-size: 11pt; }}
QListWidget#pages::item {{ padding: 9px 10px; border-radius: 6px; }}
QListWidget#pages::item:disabled {{ color: {line}; }}
QListWidget#pages::item:selected {{ background: {soft_accent}; color: {text}; }}
QListWidget#pages::item:selected:focus {{ background: {accent}; color: {on_accent}; }}
QTableView {{ border: 1px solid {line}; gridline-color: {line}; }}
QTableView::item {{ padding: 0 6px; }}
QTableView::item:selected {{ background: {soft_accent}; color: {text}; }}
QHeaderView::section {{ background: {window}; color: {muted}; border: none;
    border-bottom: 1px solid {line}; padding: 4px 8px; }}
QTabWidget::pane {{ border: none; border-top: 1px solid {line}; }}
QTabBar::tab {{ padding: 7px 13px; border: none; border-bottom: 3px solid transparent;
    color: {muted}; }}
QTabBar::tab:selected {{ border-bottom-color: {accent}; color: {text}; }}
QTabBar::tab:selected:focus {{ background: {soft_accent}; }}
"""

_current = LIGHT


def current_theme() -> Theme:
    return _current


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
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.card), QColor(theme.window))
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.card, (role.Base, role.ToolTipBase)),
        (theme.stripe, (role.AlternateBase,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.on_accent, (role.HighlightedText,)),
    ):
        for one in roles:
            palette.setColor(one, QColor(colour))
    for one in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, one, QColor(theme.muted).darker(115))
    if not application.styleSheet():
        application.setStyle("Fusion")
    application.setPalette(palette)
    tick = (FOLDER / "icons" / "tick.svg").as_posix()
    extras = {"focus": theme.series[1], "tick": tick, "tick_ground": LIGHT.accent}
    application.setStyleSheet(_STYLE.format(**extras, **asdict(theme)))
