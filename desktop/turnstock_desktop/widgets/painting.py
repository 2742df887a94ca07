"""Strokes that the hand-painted widgets and list rows share."""

from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter

_SHORT_TEXT = 12


def faint(colour: str, alpha: int = 60) -> QColor:
    thinned = QColor(colour)
    thinned.setAlpha(alpha)
    return thinned


@lru_cache(maxsize=4096)  # shaping a text takes as long as drawing it
def width_of(text: str, face: QFont) -> float:
    return QFontMetricsF(face).horizontalAdvance(text) + 1


def on_two_lines(text: str) -> str:
    spaces = [place for place, letter in enumerate(text) if letter == " "]
    if len(text) <= _SHORT_TEXT or "\n" in text or not spaces:
        return text
    middle = min(spaces, key=lambda place: abs(2 * place - len(text)))
    return f"{text[:middle]}\n{text[middle + 1 :]}"


def write(
    painter: QPainter,
    box: QRectF,
    text: str,
    face: QFont,
    colour: str,
    align: Qt.AlignmentFlag = LEFT,
) -> float:
    """One line, cut short to fit. Returns its width."""
    fitted = " ".join(text.splitlines())
    if width_of(fitted, face) > box.width():
        fitted = QFontMetricsF(face).elidedText(fitted, Qt.TextElideMode.ElideRight, box.width())
    painter.setFont(face)
    painter.setPen(QColor(colour))
    painter.drawText(box, align, fitted)
    return width_of(fitted, face)


def fill(
    painter: QPainter,
    box: QRectF,
    colour: str | QColor | QBrush,
    radius: float = 0,
    outline: str = "",
    thickness: float = 1,
) -> None:
    inset = thickness / 2 if outline else 0
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(outline), thickness) if outline else QPen(Qt.PenStyle.NoPen))
    painter.setBrush(QColor(colour) if isinstance(colour, str) else colour)
    painter.drawRoundedRect(box.adjusted(inset, inset, -inset, -inset), radius, radius)
