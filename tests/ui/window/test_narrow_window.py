"""What gives way when there is little room."""

from PySide6.QtWidgets import QLabel, QTabBar

from ui.widgets.card import TabbedCard
from ui.widgets.elided_label import ElidedLabel
from ui.widgets.tiles import Tile, TileRow


def at_width(qtbot, widget, width):
    widget.setFixedWidth(width)
    widget.show()
    qtbot.wait(1)


def test_tabs_give_way_to_a_list_that_does_their_job(qtbot):
    panels = {f"The panel about {name}": QLabel(name) for name in ("prices", "flows", "reserves")}
    card = TabbedCard(panels)
    qtbot.addWidget(card)
    prices, flows, reserves = panels.values()
    card.offer_tab(flows, False)
    at_width(qtbot, card, 260)
    assert (card.choice.isVisible(), card.findChild(QTabBar).isVisible(), card.choice.count()) == (True, False, 2)
    qtbot.keyClick(card.choice, "T")
    assert card.current() is reserves
    card.show_tab(prices)
    assert card.choice.currentText() == "The panel about prices"
    at_width(qtbot, card, 900)
    assert (card.choice.isVisible(), card.findChild(QTabBar).isVisible()) == (False, True)


def test_tiles_wrap_for_want_of_room_and_not_for_a_long_figure(qtbot):
    tiles = [Tile("LMP") for _ in range(7)]
    row = TileRow(*tiles)
    qtbot.addWidget(row)
    tiles[0].show_figure("$1,000,000,000.00")
    each = tiles[0].usual_width() + 12
    for width, in_first_row in ((7 * each, 7), (6 * each, 4), (8 * each, 7)):
        at_width(qtbot, row, width)
        assert [tile.y() == 0 for tile in tiles] == [place < in_first_row for place in range(7)]


def test_a_cut_name_ends_in_an_ellipsis(qtbot):
    name = ElidedLabel("A project with a rather long name", "heading")
    qtbot.addWidget(name)
    at_width(qtbot, name, 100)
    assert name.shown_text().startswith("A pro") and name.shown_text().endswith("…")
    at_width(qtbot, name, 600)
    assert name.shown_text() == name.text()
