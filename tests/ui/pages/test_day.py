"""An operating day in the window."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.cases import make_case, turbine, unit
from tests.ui.reading import LEFT, choose, click, hover, shown
from workbench.results import ResultTable


def two_hours():
    """Base covers the day-ahead load. In real time's second hour 420 MW needs the turbine, at its 50 MW minimum."""
    surprise = {"table": "loads", "name": "Load", "column": "mw", "market": "real_time"}
    return make_case(
        [unit("Base", 400, 20, type="steam"), turbine(commitment="economic")],
        [300, 350],
        {"market": "operating_day"},
        profiles=[surprise | {"values": [300] * 12 + [420] * 12}],
        bids=[{"name": "Virtual", "kind": "decrement", "mw": 10, "price": 25}],
    )


@pytest.fixture
def page(window):
    window.session.open(two_hours())
    return window.show_page("Prices")


def test_a_day_opens_on_the_prices_of_both_markets_and_runs(page):
    assert page.charts.current() is page.over_time
    assert hover(page.over_time, 62, 30).splitlines() == [
        "Interval 13, 01:00 EDT",
        "Day-ahead dispatch: $20.00/MWh",
        "Day-ahead pricing: $20.00/MWh",
        "Real-time dispatch: $20.00/MWh",
        "Real-time pricing: $65.00/MWh",
    ]
    assert page.over_time.table()[13] == (13, "2026-07-15T01:00-04:00", 20, 20, 20, 65)


@pytest.mark.parametrize("name", ["over_time", "generation", "commitment"])
def test_a_click_or_an_arrow_key_selects_the_interval(page, name):
    page.charts.show_tab(chart := getattr(page, name))
    click(chart, 72, 1.5)
    page.catch_up()
    assert (page.session.interval, chart.now.value()) == (15, 72.5)
    QTest.keyClick(chart, Qt.Key.Key_Left)
    assert page.session.interval == 14


def test_generation_is_stacked_by_type(page):
    page.charts.show_tab(page.generation)
    assert hover(page.generation, 62, 100).endswith("420 MW\nCombustion turbine: 50 MW\nSteam: 370 MW")


def test_a_start_beyond_the_day_ahead_schedule_is_marked(page):
    page.charts.show_tab(page.commitment)
    assert hover(page.commitment, 62, 0.5) == "CT\nInterval 13, 01:00 EDT\nOn in real time only: 50 MW"
    assert "On, as scheduled day ahead" in hover(page.commitment, 62, 1.5)
    click(page.commitment, 62, 0.5)
    assert page.session.unit == "CT"


def test_cleared_trades_are_listed(page):
    page.session.select(market="day_ahead")
    page.tables.show_tab(page.trades)
    assert list(shown(page.trades).values()) == [["Virtual"], ["Decrement"], ["10.0"], ["10.0"]]


def test_an_interval_that_fell_back_is_flagged(window, page):
    session, intervals = page.session, page.session.results["intervals"]
    flagged = ResultTable("intervals", intervals.columns | {"fallback": intervals["interval"] == 5})
    results = replace(session.results, tables=session.results.tables | {"intervals": flagged})
    session.keep_results("", session.case, results)
    session.select(interval=5)
    page.catch_up()
    assert page.story.text().startswith("This interval failed to solve")
    assert window.top_bar.clock.text() == "Interval · 00:20 EDT · failed to solve"
    assert "Failed to solve" in page.over_time.marks.entries


@pytest.mark.parametrize(
    ("start", "interval", "hour", "clock", "count"),
    [("2026-11-01T00:00", 30, 3, "01:00 EST", 300), ("2026-03-08T00:00", 30, 3, "03:00 EDT", 276)],
)
def test_changing_market_keeps_the_time_when_the_clocks_change(
    window, monkeypatch, start, interval, hour, clock, count
):
    monkeypatch.setattr("ui.session.sizes.SMALL_UNIT_INTERVALS", 0)  # the bar needs no results
    window.session.open(make_case([unit("Base", 400, 20)], 100, {"market": "operating_day", "start": start}))
    bar = window.top_bar
    assert bar.slider.maximum() == count
    bar.slider.setValue(interval)
    choose(bar.market, "Day-ahead")
    assert (window.session.interval, bar.slider.maximum(), bar.clock.text()) == (
        hour,
        count // 12,
        f"Interval · {clock}",
    )
    choose(bar.market, "Real-time")
    assert (window.session.interval, bar.clock.text()) == (25, f"Interval · {clock}")


def test_the_gap_shows_while_committing(window):
    window.session.worker.progressed.emit(0.2, "Day ahead: committing, gap 1.25%")
    assert "gap 1.25%" in window.status.message.text()


def test_the_slider_goes_to_where_it_is_clicked(window, page):
    slider = window.top_bar.slider
    QTest.mouseClick(slider, LEFT, pos=QPoint(slider.width() - 2, 7))
    assert window.session.interval == 24


def test_regulation_shows_its_two_prices_and_its_awards(window):
    """A has room to spare, so the price is its offer: $8, and $2 for each MW moved at a mileage of 1."""
    offers = [{"unit": "A", "mw": 50, "capability_offer": 8, "performance_offer": 2}]
    requirements = [{"service": "regulation", "mw": 20}]
    settings = {"mitigation": False}
    window.session.open(
        make_case([unit("A", 400, 20)], 200, settings, regulation_offers=offers, reserve_requirements=requirements)
    )
    regulation = window.show_page("Reserves").regulation
    assert regulation.prices.text().startswith("RTO: $8.00 for capability + $2.00 for performance = $10.00")
    assert shown(regulation.awards)["Effective (MW)"] == ["20.0"]
    page = window.show_page("Prices")
    page.charts.show_tab(page.over_time)
    choose(page.price, "Regulation performance")
    assert "Pricing run: $2.00/MWh" in hover(page.over_time, 2, 1)
