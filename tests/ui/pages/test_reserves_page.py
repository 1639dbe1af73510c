import pytest

from tests.cases import line, make_case, unit
from tests.ui.reading import choose, click_row, shown


def open_reserves(window, case):
    window.session.open(case)
    return window.show_page("Reserves")


def test_the_slides_3300_mw_example_shows_who_holds_reserve_and_at_what_cost(window):
    page = open_reserves(window, "slides-3300")
    holders = shown(page.holders)
    assert holders["Unit"] == ["D", "E", "F", "G"]
    assert holders["Opportunity cost ($/MWh)"] == ["30.00", "25.00", "10.00", "0.00"]
    assert page.curves["thirty_minute"].outcome.text() == "Meets 100 MW. Shadow price $30.00."
    assert "D has the highest opportunity cost: $30.00/MWh on the 5 MW" in page.summary.text()
    click_row(page.holders, 1)
    assert window.session.unit == "E"


def test_a_shortage_clears_on_the_first_step_of_the_demand_curve(window):
    requirements = [{"service": "synchronized", "mw": 50}]
    page = open_reserves(window, make_case([unit("A", 100, 20)], 80, reserve_requirements=requirements))
    card = page.curves["synchronized"]
    assert card.outcome.text() == "30 MW short of 50 MW. Shadow price $850.00."
    assert [card.chart.describe(mw, 0).split()[1] for mw in (49, 239, 241)] == [
        "$850.00/MWh",
        "$300.00/MWh",
        "$0.00/MWh",
    ]
    assert card.chart.table()[-1] == ("Pricing run", pytest.approx(20), pytest.approx(850))
    assert page.curves["primary"].chart.message == "This zone has no requirement for primary reserve."


def test_a_sub_zone_has_its_own_curves_and_prices(window):
    case = make_case(
        [unit("A", 500, 20, bus="West"), unit("B", 10, 30, bus="East")],
        {"East": 100},
        buses=[{"name": "West"}, {"name": "East", "reserve_zone": "MAD"}],
        lines=[line("West", "East")],
        reserve_requirements=[{"service": "synchronized", "zone": "MAD", "mw": 50}],
    )
    page = open_reserves(window, case)
    assert page.curves["synchronized"].chart.message
    choose(page.zone, "MAD")
    assert page.curves["synchronized"].outcome.text() == "40 MW short of 50 MW. Shadow price $850.00."
    assert page.nesting.describe(0.8, 0.5).endswith("add up to $850.00; the cap is $1,700.00.")


def test_with_no_requirement_it_says_what_to_do(window):
    page = open_reserves(window, make_case([unit("A", 100, 20)], 80))
    assert "Add a row to the reserve requirements" in page.summary.text()
