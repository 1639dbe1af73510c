import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.cases import line, make_case, unit
from tests.ui import driving
from tests.ui.reading import choose, click, hover, shown
from ui.charts.waterfall import WaterfallChart
from workbench.studies.explain.explanation import Explanation, Move, Question

WHY = "Why this price?"


def open_why(window, case):
    window.session.open(case)
    return window.show_page(WHY)


def amounts(page):
    page.catch_up()
    return shown(page.moves)["Amount ($/MWh)"]


@pytest.fixture
def triangle(window):
    """With A-C full, one more MW at C takes 2 MW more from B and 1 MW less from A: 2 x 30 - 10 = $50."""
    units = [unit("Cheap", 500, 10, bus="A"), unit("<b>Dear", 500, 30, bus="B")]
    lines = [line("A", "B"), line("B", "C"), line("A", "C", limit_mw=150)]
    return open_why(window, make_case(units, {"C": 300}, lines=lines))


def test_a_composite_offer_is_three_steps_and_the_dispatch_run_one(window):
    page = open_why(window, driving.story())
    assert amounts(page) == ["50.00", "10.00", "5.00", "65.00"]
    assert page.price.figure.text() == "$65.00" and "CT" in page.sentence.text()
    assert hover(page.waterfall, 1, 55) == "CT: start-up\n1.000 MW at $10.00 = $10.00/MWh"
    click(page.waterfall, 1, 55)
    assert window.session.unit == "CT"
    choose(page.picker.run, "Dispatch run")
    assert amounts(page) == ["35.00", "35.00"]


def test_it_opens_on_the_dearest_bus_and_follows_the_selection(triangle):
    assert triangle.picker.bus.currentText() == "C"
    assert sorted(shown(triangle.moves)["Moves (MW/MW)"][:-1]) == ["-1.0000", "2.0000"]
    assert amounts(triangle)[-1] == "50.00"
    assert triangle.sentence.textFormat() == Qt.TextFormat.PlainText
    triangle.session.select(bus="A")
    assert amounts(triangle) == ["10.00", "10.00"]


def test_a_bus_can_be_typed_and_an_unknown_one_is_refused(window, triangle):
    triangle.picker.bus.setFocus()
    driving.type_over("Z")
    assert "There is no bus 'Z'" in window.status.message.text()
    triangle.picker.bus.setEditText("B")
    QTest.keyClick(triangle.picker.bus, Qt.Key.Key_Return)
    assert (window.session.bus, amounts(triangle)[-1]) == ("B", "30.00")


def test_an_edit_is_explained_afresh(window):
    page = open_why(window, driving.story())
    window.session.change({"offers.CT.start_up_cost": 2000}, "Edit")
    assert amounts(page) == ["50.00", "20.00", "5.00", "75.00"]


def test_a_cap_is_the_last_step(window):
    page = open_why(window, make_case([unit("Base", 100, 20)], 130))
    assert shown(page.moves)["What moves"][-2:] == ["Price cap", "Total"]
    assert amounts(page)[-1] == "3,700.00"
    assert "Cap" in page.waterfall.marks.entries
    assert "-\N{WORD JOINER}$96,300.00" in page.sentence.text()


def test_the_headline_figures_lead_here(window):
    window.session.open("slides-3300")
    driving.click(window.show_page("Prices").headlines.lmps["dispatch"])
    page = window.pages.currentWidget()
    assert page is window.pages.page(WHY)
    assert (page.explanation.question.run, page.price.figure.text()) == ("dispatch", "$80.00")
    driving.click(window.show_page("Reserves").headlines["secondary"].why)
    assert page.explanation.question == Question("real_time", 1, "RTO", "secondary", "pricing")
    assert amounts(page)[-1] == "30.00"


def test_a_cancelled_explanation_can_be_asked_for_again(qtbot, launch):
    window = launch(in_line=False)
    window.session.open(driving.story())
    qtbot.waitUntil(lambda: bool(window.session.results), timeout=60_000)
    page = window.show_page(WHY)
    window.session.cancel()
    assert page.retry.isVisible() and not page.explanation
    driving.click(page.retry)
    qtbot.waitUntil(lambda: bool(page.explanation), timeout=60_000)
    assert page.price.figure.text() == "$65.00"


def test_the_waterfall_gathers_the_smallest_of_many_moves(qtbot):
    moves = [Move(f"U{n}", "incremental", f"U{n}", 1, 1, n, n) for n in range(1, 11)]
    qtbot.addWidget(chart := WaterfallChart())
    chart.show_explanation(Explanation(Question("real_time", 1, "A"), 55, moves, ""))
    assert chart.describe(7, 0) == "3 others\n$6.00/MWh"
    assert len(chart.table()) == 12
