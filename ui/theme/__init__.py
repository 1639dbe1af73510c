"""The light and dark themes."""

from ui.theme.current import apply_theme, colors, events
from ui.theme.palettes import DARK, LIGHT, Palette

__all__ = ["DARK", "LIGHT", "Palette", "apply_theme", "colors", "events"]
