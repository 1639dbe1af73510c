import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.cases import make_case, unit
from tests.ui.driving import story
from tests.ui.pages.test_prices_page import lmps, open_prices
from tests.ui.reading import LEFT, drag, move_to, pixel

BLOCKS = [(100, 10), (200, 20), (300, 30)]


@pytest.fixture
def page(window):
    return open_prices(window, story())


def hold(chart, start, *stops):
    """Drags through each stop, and does not let go."""
    start, *stops = (pixel(chart, *point) for point in (start, *stops))
    move_to(chart, start)
    QTest.mousePress(chart.viewport(), LEFT, pos=start)
    for stop in stops:
        move_to(chart, stop, LEFT)
    return stops[-1]


def let_go(chart, position):
    QTest.mouseRelease(chart.viewport(), LEFT, pos=position)


def offers(page):
    return page.session.case.column("offer_points", "price")


def test_prices_follow_the_load_line_before_it_is_let_go(page):
    span = page.stack.view.viewRange()[0]
    position = hold(page.stack, (530, 10), (450, 10), (300, 10))
    assert lmps(page) == ["$20.00", "$20.00"]
    assert page.stack.view.viewRange()[0] == span
    assert (page.session.undo_stack.count(), page.session.base_case.setting("load_mw")) == (0, None)
    let_go(page.stack, position)
    assert page.session.undo_stack.count() == 1
    assert page.session.base_case.setting("load_mw") == pytest.approx(300, abs=2)


def test_the_load_can_be_dragged_past_the_running_units_to_start_another(window):
    page = open_prices(window, story(450))
    drag(page.stack, (450, 10), (540, 10))
    assert lmps(page) == ["$35.00", "$65.00"]


def test_both_runs_follow_an_offer_and_the_drag_is_one_step_to_undo(window):
    page = open_prices(window, story(420))
    position = hold(page.stack, (460, 35), (460, 32), (460, 28))
    assert lmps(page) == ["$28.00", "$28.00"]
    let_go(page.stack, position)
    assert page.session.undo_stack.undoText() == "Lower the offer of Gas by $7.00"
    page.session.undo_stack.undo()
    assert lmps(page) == ["$35.00", "$35.00"] and not page.session.undo_stack.canUndo()


@pytest.mark.parametrize("path", [((530, 10), (400, 10), (300, 10)), ((470, 35), (470, 40), (470, 45))])
def test_escape_gives_up_a_drag(page, path):
    position = hold(page.stack, *path)
    assert lmps(page) != ["$35.00", "$65.00"]
    QTest.keyClick(page.stack, Qt.Key.Key_Escape)
    move_to(page.stack, position, LEFT)
    let_go(page.stack, position)
    assert lmps(page) == ["$35.00", "$65.00"]
    assert (page.session.undo_stack.count(), page.stack.load_line.value()) == (0, pytest.approx(530))


def test_a_step_pushes_along_those_that_it_passes(window):
    page = open_prices(window, make_case([unit("Base", 300, BLOCKS)], 250))
    drag(page.stack, (50, 10), (50, 25))
    assert offers(page) == pytest.approx([25, 25, 30], abs=0.15)


def test_the_keys_move_the_selected_units_whole_curve_in_the_current_scenario(window):
    page = open_prices(window, make_case([unit("Base", 300, BLOCKS)], 250, scenarios=[{"name": "Dear"}]))
    page.session.choose_scenario("Dear")
    QTest.keyClick(page.stack, Qt.Key.Key_Up)
    assert "Select a unit" in window.status.message.text()
    page.session.select(unit="Base")
    QTest.keyClick(page.stack, Qt.Key.Key_Up, Qt.KeyboardModifier.ShiftModifier)
    QTest.keyClick(page.stack, Qt.Key.Key_Down)
    assert (offers(page), lmps(page)) == ([19, 29, 39], ["$39.00", "$39.00"])
    assert page.session.base_case.column("offer_points", "price") == [10, 20, 30]


def test_a_drag_does_not_wipe_out_a_profile(window):
    profile = {"table": "offer_points", "name": "Base", "column": "price", "values": [20, 30]}
    page = open_prices(window, make_case([unit("Base", 300, 20)], [250, 250], profiles=[profile]))
    drag(page.stack, (100, 20), (100, 10))
    assert "Edit its profile" in window.status.message.text()
    assert page.session.undo_stack.count() == 0
