import math

import pytest
from pytest import approx

from tests.cases import cleared, line, make_case, unit, value
from tests.random_cases import random_case
from workbench import CaseError, clear
from workbench.audit import audit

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


def test_marginal_losses():
    # The mid-line flow f solves f = 100 + r f^2 / 2, and one more MW at B takes (1 + r f) / (1 - r f) at A.
    r = 0.01 / 100
    flow = (1 - math.sqrt(1 - 200 * r)) / r
    results = cleared([CHEAP, DEAR], {"B": 100}, {"losses": True}, lines=[line("A", "B", resistance=0.01)])
    at_b = 20 * (1 + r * flow) / (1 - r * flow)
    assert pricing(results, "lmps", "lmp") == approx([20, at_b], abs=0.002)
    assert pricing(results, "lmps", "loss") == approx([20 - at_b, 0], abs=0.002)
    assert pricing(results, "system", "losses_mw") == approx([r * flow**2], abs=1e-3)


def test_losses_can_leave_two_units_marginal():
    # A delivers until (1 + r f) / (1 - r f) = 21 / 20, which is at f = 1 / (41 r).
    units, lines = [CHEAP, unit("Near", 200, 21, bus="B")], [line("A", "B", resistance=0.03)]
    results = cleared(units, {"B": 150}, {"losses": True}, lines=lines)
    assert pricing(results, "lmps", "lmp") == approx([20, 21], abs=0.005)
    assert pricing(results, "flows", "mw") == approx([1 / (41 * 0.0003)], abs=0.5)
    assert results.notices == []


@pytest.mark.parametrize("seed", range(12))
def test_with_losses_the_audit_passes_and_they_settle(seed):
    case = random_case(seed, 2, losses=True, market=("real_time", "day_ahead")[seed % 2])
    case.tables["lines"] = [row | {"resistance": 0.02} for row in case.rows("lines")]
    results = clear(case)
    assert audit(case, results) + [notice for notice in results.notices if "settle" in notice.text] == []


@pytest.mark.parametrize(("cells", "mw"), [({"emergency_limit_mw": 120}, 120), ({}, 100)])
def test_the_dispatch_withstands_each_contingency(cells, mw):
    lines = [line("A", "B", name=name, limit_mw=100, contingency=True, **cells) for name in ("L1", "L2")]
    results = cleared([CHEAP, DEAR], {"B": 180}, lines=lines)
    assert (pricing(results, "schedules", "mw")[0], pricing(results, "lmps", "lmp")) == (mw, [20, 50])
    assert pricing(results, "constraints", "constraint") == ["L1 for loss of L2", "L2 for loss of L1"]


def test_an_outage_that_would_split_the_network_is_set_aside():
    results = cleared([CHEAP], {"B": 80}, lines=[line("A", "B", limit_mw=100, contingency=True)])
    assert pricing(results, "lmps", "lmp") == [20, 20]
    assert "A-B" in results.notices[0].text


def test_an_interface_limits_the_sum_of_its_lines():
    members = [{"interface": "West", "line": "A-B"}, {"interface": "West", "line": "B-A", "weight": -1}]
    tables = {"interfaces": [{"name": "West", "limit_mw": 70}], "interface_lines": members}
    results = cleared([CHEAP, DEAR], {"B": 100}, lines=[line("A", "B"), line("B", "A")], **tables)
    assert (pricing(results, "flows", "mw"), pricing(results, "constraints", "shadow_price")) == ([35, -35], [30])


@pytest.mark.parametrize(("load", "flow", "price"), [(30, -30, 20), (100, -40, 50)])
def test_a_dc_line_joins_two_islands(load, flow, price):
    link = {"name": "Link", "from_bus": "B", "to_bus": "A", "max_mw": 40}
    results = cleared([CHEAP, DEAR], {"B": load}, buses=[{"name": "A"}, {"name": "B"}], dc_lines=[link])
    assert (pricing(results, "flows", "mw"), pricing(results, "lmps", "lmp")) == ([flow], [20, price])
