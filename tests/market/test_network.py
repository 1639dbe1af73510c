import math

import pytest
from pytest import approx

from tests.cases import cleared, line, make_case, unit, value
from workbench import CaseError, clear

CHEAP, DEAR = unit("Cheap", 200, 20, bus="A"), unit("Dear", 200, 50, bus="B")


def pricing(results, table, column):
    return results[table].where(run="pricing").cells(column)


def five_bus(**settings):
    """The PJM five-bus system of Li and Bo (2010)."""
    units = [
        unit(name, mw, price, bus=bus)
        for name, mw, price, bus in zip("VWXYZ", (40, 170, 520, 200, 600), (14, 15, 30, 40, 10), "AACDE")
    ]
    lines = [line("A", "B", 0.0281, limit_mw=400), line("A", "D", 0.0304), line("A", "E", 0.0064)]
    lines += [line("B", "C", 0.0108), line("C", "D", 0.0297), line("D", "E", 0.0297, limit_mw=240)]
    return cleared(units, {"B": 300, "C": 300, "D": 400}, settings, lines=lines)


def test_the_five_bus_prices_and_their_components():
    results = five_bus()
    assert pricing(results, "lmps", "lmp") == approx([16.98, 26.38, 30, 39.94, 10], abs=0.005)
    assert pricing(results, "lmps", "energy") == approx([0.3 * 26.38 + 0.3 * 30 + 0.4 * 39.94] * 5, abs=0.005)
    assert pricing(five_bus(reference_bus="C"), "lmps", "congestion")[-1] == approx(10 - 30)


@pytest.mark.parametrize(("ends", "flow"), [("AB", 50), ("BA", -50)])
@pytest.mark.parametrize("load", [50, 80])
def test_a_limit_binds_either_way_even_when_only_just_reached(ends, flow, load):
    results = cleared([CHEAP, DEAR], {"B": load}, lines=[line(*ends, limit_mw=50)])
    assert pricing(results, "lmps", "lmp") == [20, 50]
    assert (pricing(results, "flows", "mw"), pricing(results, "flows", "shadow_price")) == ([flow], [30])


@pytest.mark.parametrize(("load", "price"), [(50, 20), (80, 2020)])
def test_only_a_real_overload_is_priced_at_the_penalty(load, price):
    results = cleared([CHEAP], {"B": load}, lines=[line("A", "B", limit_mw=50)])
    assert pricing(results, "lmps", "lmp") == [20, price]
    assert ["30.00 MW" in notice.text for notice in results.notices] == [True] * (load > 50)


@pytest.mark.parametrize(
    ("cells", "flow"),
    [
        ({"tap": 2}, 100 / 3),
        ({"tap": 0, "limit_mw": 0}, 50),
        ({"shift_deg": math.degrees(0.1)}, 0),
        ({"reactance": -0.3}, -50),
        ({"reactance": 0}, 100),
        ({"in_service": False}, 0),
    ],
)
def test_how_a_second_line_shares_100_mw(cells, flow):
    results = cleared([CHEAP], {"B": 100}, lines=[line("A", "B"), line("A", "B", name="Second") | cells])
    assert value(results, "flows", "mw", run="dispatch", line="Second") == approx(flow, abs=1e-3)


def test_reactances_that_cancel_are_refused():
    case = make_case([CHEAP], {"B": 10}, lines=[line("A", "B"), line("A", "B", -0.1, name="Capacitor")])
    with pytest.raises(CaseError, match="Capacitor"):
        clear(case)


def test_each_island_prices_by_itself_and_an_empty_one_has_no_price():
    results = cleared([CHEAP, DEAR], {"A": 30, "B": 40, "D": 5}, buses=[{"name": name} for name in "ABCD"])
    assert pricing(results, "lmps", "lmp") == [20, 50, None, 3700]
    assert "4 islands" in results.notices[0].text
