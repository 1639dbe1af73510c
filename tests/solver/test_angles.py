"""Many line limits go by bus angles, and a few by shift factors. The two must agree."""

import random

import pytest
from pytest import approx

from tests.cases import cleared, line, make_case, unit
from workbench import clear
from workbench.audit import audit
from workbench.studies.explain.entry import clear_and_keep, explain_price
from workbench.studies.explain.explanation import Question


@pytest.fixture
def by_angles(monkeypatch):
    return lambda: monkeypatch.setattr("solver.network.limits._DENSEST", 0)


def meshed_case(seed):
    """A ring with chords, and an island beside it. Uneven numbers make the prices unique."""
    draw = random.Random(seed)
    buses = [f"B{index}" for index in range(6)]
    pairs = [*zip(buses, buses[1:] + buses[:1]), ("B0", "B3"), ("B1", "B4"), ("X", "Y")]
    lines = [
        line(*pair, draw.uniform(0.02, 0.2), resistance=0.01, limit_mw=draw.uniform(25, 70))
        | {"contingency": draw.random() < 0.2, "shift_deg": draw.choice((0, 0, 0, 1))}
        for pair in pairs
    ]
    units = [unit(f"G {bus}", 300, draw.uniform(10, 90), bus=bus) for bus in (*buses[1:], "X", "Y")]
    return make_case(
        units,
        {bus: [draw.uniform(10, 60) for _ in range(3)] for bus in (*buses, "Y")},
        {"losses": seed % 2 == 1, "market": ("real_time", "day_ahead")[seed // 2 % 2]},
        lines=lines,
        interfaces=[{"name": "West", "limit_mw": 60}],
        interface_lines=[{"interface": "West", "line": name} for name in ("B0-B3", "B1-B4")],
    )


def test_three_buses_price_as_by_hand(by_angles):
    by_angles()
    lines = [line("A", "B"), line("B", "C"), line("A", "C", limit_mw=80)]
    results = cleared([unit("A", 500, 10, bus="A"), unit("B", 500, 30, bus="B")], {"C": 150}, lines=lines)
    # A-C carries 2/3 of A's MW and 1/3 of B's, so A makes 90. One more MW at C takes 2 from B and -1 from A.
    assert results["schedules"].where(run="dispatch").cells("mw") == approx([90, 60])
    assert results["lmps"].where(run="dispatch").cells("lmp") == approx([10, 30, 50])


@pytest.mark.parametrize("seed", range(8))
def test_angles_and_shift_factors_agree(seed, by_angles):
    case = meshed_case(seed)
    expected = clear(case)
    assert len(expected["constraints"])
    by_angles()
    results = clear(case)
    assert results["lmps"].cells("lmp") == approx(expected["lmps"].cells("lmp"), abs=0.01)
    assert results["flows"].cells("mw") == approx(expected["flows"].cells("mw"), abs=0.01)
    assert audit(case, results) == []


@pytest.mark.parametrize("seed", range(4))
def test_prices_by_angles_are_explained(seed, by_angles):
    by_angles()
    case = meshed_case(seed)
    for row in clear_and_keep(case)["lmps"].where(run="pricing", interval=2).rows():
        moves = explain_price(case, Question(row["market"], 2, row["bus"])).moves
        assert sum(move.amount for move in moves) == approx(row["lmp"], abs=0.01)
        assert sum(move.mw * move.price for move in moves) == approx(row["lmp"], abs=0.02)
