import numpy as np
import pytest
from PySide6.QtGui import QColor

from ui.theme import DARK, LIGHT, apply_theme, colors, events
from workbench.case.tables.units import UNIT_TYPES

# Viénot, Brettel and Mollon (1999): how red and green blindness map linear RGB.
PROTANOPIA = np.array([[0.11238, 0.88762, 0], [0.11238, 0.88762, 0], [0.00401, -0.00401, 1]])
DEUTERANOPIA = np.array([[0.29275, 0.70725, 0], [0.29275, 0.70725, 0], [-0.02234, 0.02234, 1]])


def linear(color):
    rgb = np.array(QColor(color).getRgbF()[:3])
    return np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)


def contrast(first, second):
    darker, lighter = sorted(linear(color) @ [0.2126, 0.7152, 0.0722] + 0.05 for color in (first, second))
    return lighter / darker


@pytest.mark.parametrize("palette", [LIGHT, DARK], ids=["light", "dark"])
class TestPalette:
    def test_text_meets_the_wcag_contrast_of_4_5(self, palette):
        for name in ("text", "muted", "accent", "error", "warning", "dispatch", "pricing"):
            assert contrast(getattr(palette, name), palette.surface) >= 4.5, name
        assert contrast(palette.on_accent, palette.accent) >= 4.5
        assert contrast(palette.text, palette.selection) >= 4.5

    @pytest.mark.parametrize("blindness", [PROTANOPIA, DEUTERANOPIA], ids=["red", "green"])
    def test_the_two_runs_differ_to_the_colour_blind(self, palette, blindness):
        assert np.linalg.norm(blindness @ (linear(palette.dispatch) - linear(palette.pricing))) > 0.3

    def test_each_unit_type_has_its_own_colour(self, palette):
        assert len({palette.unit_type(name) for name in UNIT_TYPES}) == len(UNIT_TYPES)


def test_a_change_of_theme_is_announced_once(qapp, qtbot):
    apply_theme(qapp, "light")
    with qtbot.waitSignal(events.changed):
        apply_theme(qapp, "dark")
    assert colors() is DARK
    with qtbot.assertNotEmitted(events.changed):
        apply_theme(qapp, "dark")
