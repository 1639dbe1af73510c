import pytest

from tests.cases import make_case, turbine, unit
from tests.ui.driving import click
from tests.ui.reading import choose, hover, shown

PATIENCE_MS = 120_000


def open_tab(window, case, title):
    window.session.open(case)
    page = window.show_page("Scenarios")
    page.tabs.setCurrentIndex([page.tabs.tabText(place) for place in range(page.tabs.count())].index(title))
    return page


def test_a_new_user_sees_what_raising_a_turbines_start_up_cost_does_to_its_profit(window, qtbot):
    """For an hour Oil sets $80. CT earns 100 * (80 - 50) - 500 less its start, and is not started beyond $2,500."""
    units = [unit("Coal", 400, 20), turbine(commitment="economic"), unit("Oil", 200, 80)]
    case = make_case(units, 550, {"market": "day_ahead", "intervals": 1, "mitigation": False})
    panel = open_tab(window, case, "Sweep a value").sweep
    assert (panel.first.row.currentText(), panel.first.key.currentText()) == ("CT", "Markup ($/MWh)")
    choose(panel.first.key, "Start-up cost ($)")
    assert "varies CT's true cost" in panel.meaning.text() and "vary markup" in panel.meaning.text()
    panel.first.last.setText("3000")
    panel.first.step.setText("1000")
    click(panel.start)
    qtbot.waitUntil(panel.start.isEnabled, timeout=PATIENCE_MS)

    headings, *rows = panel.curves.table()
    assert headings == ("CT: Start-up cost ($)", "CT true profit ($)")
    assert dict(rows) == pytest.approx({0: 2500, 1000: 1500, 2000: 500, 3000: 0})
    assert "CT true profit ($): 1,500.00" in hover(panel.curves, 1000, 1000)
    assert "Highest: CT's true profit is $2,500.00 at 0." in panel.summary.text()
    assert window.session.base_case.rows("offers")[1]["start_up_cost"] == 1000

    window.session.change({"load_mw": 500}, "Load")
    qtbot.waitUntil(lambda: panel.summary.text().startswith("Stale"))


def test_a_cancelled_sweep_of_two_keys_keeps_its_points_on_the_heat_map(window, qtbot):
    panel = open_tab(window, "fast-start", "Sweep a value").sweep
    choose(panel.first.key, "Start-up cost ($)")
    panel.first.step.setText("0")
    click(panel.start)
    assert "never lead from 0 to 2000" in window.status.message.text()

    panel.first.step.setText("1")
    choose(panel.second.group, "Settings")
    choose(panel.second.key, "Pricing")
    click(panel.start)
    qtbot.waitUntil(lambda: 0 in panel.run.sweep.points, timeout=PATIENCE_MS)
    click(panel.cancel)
    choose(panel.figure, "Pricing LMP ($/MWh)")
    assert "then cancelled" in panel.summary.text()
    assert panel.heat_map.describe(0, 0).endswith("Fast-start\nPricing LMP ($/MWh): 55.00")
    panel.views.show_tab(panel.table)
    assert shown(panel.table)["Pricing LMP ($/MWh)"][0] == "55.00"


def test_the_top_bar_cancels_a_sweep_and_so_does_closing_the_project(window):
    panel, cancel = open_tab(window, "fast-start", "Sweep a value").sweep, window.top_bar.cancel
    choose(panel.first.key, "Start-up cost ($)")
    panel.first.step.setText("1")
    click(panel.start)
    assert cancel.isEnabled() and window.menus.actions["Cancel"].isEnabled()
    click(cancel)
    assert not panel.run.running and not cancel.isEnabled()
    assert "of 2,001 points, then cancelled" in panel.summary.text()

    click(panel.start)
    window.session.close_project()
    assert not panel.run.running and not cancel.isEnabled()


def test_the_difference_between_two_scenarios(window):
    """Coal gives 400 MW for five minutes, and is paid $35 in one and $55 in the other."""
    panel = open_tab(window, "fast-start", "Difference").difference
    choose(panel.first, "No fast-start pricing")
    choose(panel.second, "Past its minimum run")
    inputs, profits = shown(panel.inputs), shown(panel.profits)
    assert [inputs[name][0] for name in ("Key", "From", "To")] == ["pricing", "dispatch", "fast_start"]
    assert dict(zip(profits["Unit"], profits["Change ($)"]))["Coal"] == f"{400 * 20 / 12:.2f}"
    assert shown(panel.lmps)["Change ($/MWh)"] == ["20.00"]


def test_the_pricing_methods_are_side_by_side(window):
    profits = shown(open_tab(window, "fast-start", "Pricing methods").methods.profits)
    assert (profits["Dispatch ($)"][0], profits["Fast-start ($)"][0]) == ("500.00", "1,500.00")
