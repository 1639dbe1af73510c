"""Statements add up to the cent, and the pricing methods compare as arithmetic says."""

import numpy as np
import pytest

from projects import load_case
from workbench.results import Results, ResultTable
from workbench.settlement.items import ITEMS
from workbench.studies.compare.pricing_methods import compare_pricing
from workbench.studies.statements import PARTS, statement


def settled(*rows):
    table = ResultTable.from_rows("settlement", [{"participant": "P"} | row for row in rows])
    return statement(Results("optimal", tables={"settlement": table}), "P")


def test_lines_are_in_order_and_sum_a_participants_units():
    bill = settled(
        {"item": "cancellation_fee", "unit": "A", "amount": 10.0},
        {"item": "cancellation_fee", "unit": "B", "amount": 5.0},
        {"item": "day_ahead_energy", "amount": -100.0, "energy": -90.0, "congestion": -8.0, "loss": -2.0},
        {"item": "cancellation_fee", "amount": 7.0, "participant": "Q"},
    )
    assert [(line["item"], line["amount"], line["congestion"]) for line in bill.lines] == [
        ("day_ahead_energy", -100, -8),
        ("cancellation_fee", 15, None),
    ]
    assert (bill.credits, bill.charges, bill.net) == (15, 100, -85)


@pytest.mark.parametrize("seed", range(20))
def test_lines_and_their_parts_add_up_exactly(seed):
    parts = np.random.default_rng(seed).uniform(-1000, 1000, (len(ITEMS), 3))
    bill = settled(*({"item": name, "amount": row.sum(), **dict(zip(PARTS, row))} for name, row in zip(ITEMS, parts)))
    assert sum(round(100 * line["amount"]) for line in bill.lines) == round(100 * bill.net) == round(100 * parts.sum())
    for line, exact in zip(bill.lines, parts):
        assert line["amount"] == pytest.approx(exact.sum(), abs=0.01)
        assert sum(round(100 * line[name]) for name in PARTS) == round(100 * line["amount"])


def test_fast_start_pricing_moves_the_peakers_cost_from_uplift_into_the_price():
    shares = []
    outcomes = compare_pricing(load_case("fast-start"), lambda share, step: shares.append(share))
    before, after = outcomes["dispatch"], outcomes["fast_start"]
    made_whole = [outcome.uplift["balancing_operating_reserve"] for outcome in (before, after)]
    assert made_whole[0] - made_whole[1] == pytest.approx(50 * (65 - 35) / 12)
    # At $65, Gas would rather give 20 MW more, and Peaker 50 MW.
    assert after.uplift["dispatch_differential"] == pytest.approx((20 * (65 - 35) + 50 * (65 - 50)) / 12)
    assert (before.profits["Coal"], after.profits["Coal"]) == pytest.approx((400 * 15 / 12, 400 * 45 / 12))
    assert after.load_payments == pytest.approx(530 * 65 / 12 + sum(after.uplift.values()))
    assert shares == sorted(shares)
