"""Which theme is in force, and putting one in force."""

import sys

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontInfo, QPalette
from PySide6.QtWidgets import QApplication

from ui.theme.palettes import DARK, LIGHT, Palette
from ui.theme.style_sheet import style_sheet

_LINUX_FONTS = ("Inter", "Noto Sans", "Cantarell", "Ubuntu")
_ROLES = {
    "window": ("Window",),
    "surface": ("Base", "Button", "ToolTipBase", "Light"),
    "raised": ("AlternateBase", "Midlight"),
    "border": ("Mid", "Dark"),
    "text": ("WindowText", "Text", "ButtonText", "ToolTipText", "HighlightedText"),
    "muted": ("PlaceholderText",),
    "selection": ("Highlight",),
    "accent": ("Accent", "Link", "LinkVisited"),
}


class _Theme(QObject):
    changed = Signal()
    name = ""
    palette = LIGHT


events = _Theme()


def colors() -> Palette:
    return events.palette


def apply_theme(app: QApplication, name: str) -> None:
    """`name` is light, dark or system, which goes on following the desktop."""
    if not events.name:
        _prepare(app)
    dark = name == "dark" or (name == "system" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    events.name, events.palette = name, DARK if dark else LIGHT
    sheet = style_sheet(colors(), app.font().pointSizeF())
    if sheet != app.styleSheet():
        app.setPalette(_qt_palette(colors()))
        app.setStyleSheet(sheet)
        events.changed.emit()


def _prepare(app: QApplication) -> None:
    app.setStyle("Fusion")
    font = app.font()
    if sys.platform == "linux":
        font.setFamily(next(filter(QFontDatabase.hasFamily, _LINUX_FONTS), font.family()))
    wide = QFontInfo(font).family() == "DejaVu Sans"  # all that a bare Linux has, and large for its size
    font.setPointSizeF(max(font.pointSizeF(), 9 if wide else 9.5))
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    app.setFont(font)
    app.styleHints().colorSchemeChanged.connect(lambda: apply_theme(app, events.name))


def _qt_palette(palette: Palette) -> QPalette:
    result = QPalette(QColor(palette.surface), QColor(palette.window))
    for color, roles in _ROLES.items():
        for role in roles:
            result.setColor(QPalette.ColorRole[role], QColor(getattr(palette, color)))
    for role in _ROLES["text"]:
        result.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[role], QColor(palette.muted))
    return result
