import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from tests.cases import line, make_case, turbine, unit
from tests.ui.reading import choose, click, hover, pixel, shown
from ui.charts.network.layout import Network, _laid_out
from ui.charts.network.map import NetworkMap
from ui.theme import colors
from workbench import Case, clear

TOWNS = [{"name": "West", "x": 0, "y": 0}, {"name": "East", "x": 1, "y": 0}]


def two_towns(**tables):
    """West's $20 can send only 100 MW. East's turbine makes the other 70 MW at $50, or $65 as a composite offer."""
    tables = {"buses": TOWNS, "lines": [line("East", "West", limit_mw=100)]} | tables
    return make_case([unit("Coal", 400, 20, bus="West"), turbine(bus="East")], {"East": 170}, **tables)


def grid(side):
    pairs = [(n, n + 1) for n in range(side * side) if (n + 1) % side] + [(n, n + side) for n in range(side**2 - side)]
    buses = [{"name": f"B{n}"} for n in range(side * side)]
    lines = [line(f"B{a}", f"B{b}") for a, b in pairs]
    return make_case([unit("Coal", 400, 20, bus="B0")], {"B1": 50}, buses=buses, lines=lines)


def page_of(window, case):
    window.session.open(case)
    return window.show_page("Network")


def color_at(chart, x, y):
    place = pixel(chart, x, y)
    return chart.grab().toImage().pixelColor(place)


def test_the_five_bus_network_has_its_published_prices(window):
    page = page_of(window, "five-bus")
    assert page.summary.text() == "The LMP is between $10.00 at bus E and $39.94 at bus D. One limit binds."
    assert "240 MW from E to D" in hover(page.map, 0.5, 1)
    assert "LMP: $30.00/MWh" in hover(page.map, 2, 0)
    assert (color_at(page.map, 0, 1), color_at(page.map, 2, 1)) == (QColor("#440154"), QColor("#fde725"))  # viridis
    assert color_at(page.map, 0.5, 1) == QColor(colors().error)


@pytest.mark.parametrize(
    ("run", "east", "shadow_price"),
    [
        ("Dispatch run", "50.00", "30.00"),
        ("Pricing run", "65.00", "45.00"),
        ("Pricing less dispatch", "15.00", "15.00"),
    ],
)
def test_either_run_or_their_difference(window, run, east, shadow_price):
    page = page_of(window, two_towns())
    choose(page.run, run)
    assert f"LMP: ${east}/MWh" in hover(page.map, 1, 0)
    assert shown(page.binding)["Shadow price ($/MWh)"] == [shadow_price]


def test_a_dc_line_and_an_interface_are_marked(window):
    link = {"name": "Link", "from_bus": "West", "to_bus": "East", "max_mw": 10}
    interface = {
        "interfaces": [{"name": "Eastward", "limit_mw": 90}],
        "interface_lines": [{"interface": "Eastward", "line": "East-West"}],
    }
    text = hover(page_of(window, two_towns(dc_lines=[link], **interface)).map, 0.3, 0)
    assert "Line East-West: 90 MW from West to East\n    90% of its 100 MW limit" in text
    assert "Shadow price of Eastward: $45.00/MWh" in text
    assert "DC line Link: 10 MW from West to East" in text


def test_a_bus_is_selected_by_click_or_by_name_and_cleared(window):
    page, session = page_of(window, two_towns()), window.session
    click(page.map, 1, 0)
    assert session.bus == "East"
    click(page.map, 0.5, 0.2)
    assert session.bus is None
    for text in ("wes", "North"):
        page.search.setText(text)
        QTest.keyClick(page.search, Qt.Key.Key_Return)
        assert session.bus == "West"
    assert "North" in window.status.message.text()


def test_a_large_network_is_laid_out_in_the_background_and_keeps_its_zoom(window, qtbot):
    page = page_of(window, grid(13))
    qtbot.waitUntil(lambda: "$20.00/MWh at every bus" in page.summary.text(), timeout=30_000)
    whole = page.map.view.viewRect().height()
    page.find_bus("B84")
    close = page.map.view.viewRect()
    assert close.height() < whole / 2
    assert close.contains(*page.map.network.places[84])
    choose(page.run, "Dispatch run")
    assert page.map.view.viewRect() == close
    QTest.keyClick(page.map, Qt.Key.Key_Home)
    assert page.map.view.viewRect().height() == pytest.approx(whole)


def test_the_map_is_drawn_without_a_window(qtbot, tmp_path):
    chart, case = NetworkMap(), two_towns()
    qtbot.addWidget(chart)
    chart.resize(700, 400)
    chart.show_network(case, clear(case), "real_time", 1, "pricing")
    chart.save(tmp_path / "map.svg")
    assert "East-West: $45.00" in (tmp_path / "map.svg").read_text(encoding="utf-8")


def test_the_layout_of_a_grid_is_a_grid_and_always_the_same():
    network = Network.of(grid(12))
    at = network.places @ (1, 1j)
    true = np.array([complex(*divmod(n, 12)) for n in range(144)])
    assert np.corrcoef(abs(at - at[:, None]).ravel(), abs(true - true[:, None]).ravel())[0, 1] > 0.98
    _laid_out.cache_clear()
    assert np.array_equal(Network.of(grid(12)).places, network.places)


@pytest.mark.parametrize("seed", range(20))
def test_every_bus_gets_a_place_of_its_own_whatever_the_islands(seed):
    random, count = np.random.default_rng(seed), seed + 1
    lines = [line(str(a), str(b)) for a, b in random.integers(count, size=(random.integers(2 * count), 2)) if a != b]
    places = Network.of(Case(tables={"buses": [{"name": str(n)} for n in range(count)], "lines": lines})).places
    assert np.isfinite(places).all()
    assert len(np.unique(places.round(2), axis=0)) == count


def test_given_coordinates_are_kept_and_a_bus_without_goes_beside_its_neighbour():
    case = Case(tables={"buses": [*TOWNS, {"name": "New"}], "lines": [line("East", "New")]})
    west, east, new = Network.of(case).places @ (1, 1j)
    assert (west, east) == (0, 1)
    assert 0 < abs(new - east) < 0.5
