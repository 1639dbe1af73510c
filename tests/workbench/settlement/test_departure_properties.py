"""What must hold on any day, however it departs from its schedule."""

import random

import pytest
from pytest import approx

from tests.cases import unit, value
from tests.random_cases import eventful_case
from tests.workbench.settlement.days import ahead, live, make_whole, offered, settled
from workbench import clear

HOURS, SEEDS = 3, range(12)
SPANS = [
    ["offline"] * first + ["committed"] * (last - first) + ["offline"] * (HOURS - last)
    for first, last in ((0, 1), (0, 2), (0, 3), (1, 2), (1, 3))
]


class Seller:
    """One unit's day, on which PJM may start it early or late and release it early or late."""

    def __init__(self, seed, block=False):
        self.draw = draw = random.Random(seed)
        self.unit = unit("G", 100, 40, eco_min=100 if block else 30, minutes_online=0, start_up_min=240)
        self.unit |= {"min_run_min": draw.choice((0, 60, 120)), "no_load_cost": draw.choice((0, 800))}
        self.unit |= {"start_up_cost": draw.choice((0, 6000))}
        self.prices = [[draw.choice((-10, 25, 45, 90)) for _ in range(HOURS)] for _ in range(2)]
        self.scheduled = draw.choice(SPANS)
        overlapping = [span for span in SPANS if any(a == b == "committed" for a, b in zip(span, self.scheduled))]
        self.called = draw.choice(overlapping)
        self.settings = {"start": draw.choice(("2026-07-15T10:00", "2026-07-15T22:00"))}
        first = draw.randint(1, 12 * HOURS)
        self.derate = draw.choice(([], [{"unit": "G", "eco_max": 60, "first_interval": first}]))
        self.outage = draw.choice((self.derate, [{"unit": "G", "first_interval": first}]))

    def settle(self, *profiles, cells=None, **tables):
        plans = ahead("commitment", self.scheduled), live("commitment", self.called)
        return settled(self.unit | (cells or {}), *self.prices, *plans, *profiles, settings=self.settings, **tables)

    def meter(self, results):
        dispatch = results["schedules"].where(market="real_time", run="dispatch", unit="G").cells("mw")
        return live("metered_mw", [mw * self.draw.choice((1, 1, 1, 0, 0.7, 0.95, 1.3)) for mw in dispatch])


def uplift(results):
    return value(results, "profits", "uplift", unit="G")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_start_is_paid_at_most_once(seed):
    day = Seller(seed)
    meter = day.meter(day.settle(outages=day.outage))
    cheap, dear = (day.settle(meter, cells={"start_up_cost": cost}, outages=day.outage) for cost in (50_000, 51_000))
    assert -0.005 <= uplift(dear) - uplift(cheap) <= 1000.005


@pytest.mark.parametrize("seed", SEEDS)
def test_at_the_same_mw_a_changed_offer_never_raises_a_credit(seed):
    day = Seller(seed, block=True)
    prices = offered([day.draw.choice((5, 40, 300)) for _ in range(HOURS)])
    fixed = [
        live(name, [day.draw.choice((0, 9000))] * HOURS, "offers", "G/cost")
        for name in ("no_load_cost", "start_up_cost")
    ]
    before, after = day.settle(outages=day.derate), day.settle(prices, *fixed, outages=day.derate)
    assert uplift(after) <= uplift(before) + 0.005


@pytest.mark.parametrize("seed", SEEDS)
def test_leaving_dispatch_never_raises_the_balancing_credit(seed):
    day = Seller(seed)
    told = [{"unit": "G", "action": "reduce", "mw": 50, "first_interval": 10, "last_interval": 20}] * (seed % 2)
    followed = day.settle(outages=day.outage, instructions=told)
    left = day.settle(day.meter(followed), outages=day.outage, instructions=told)
    assert make_whole(left)[1] <= make_whole(followed)[1] + 0.005


@pytest.mark.parametrize("seed", SEEDS)
def test_an_available_unit_that_follows_dispatch_loses_nothing(seed):
    day = Seller(seed)
    told = [{"unit": "G", "action": day.draw.choice(("reduce", "raise")), "mw": 50, "last_interval": 6}] * (seed % 2)
    assert value(day.settle(instructions=told), "profits", "profit", unit="G") >= -0.005


@pytest.mark.parametrize("seed", range(8))
def test_every_dollar_balances_with_outages_stores_changed_offers_and_meters(seed):
    case, draw = eventful_case(seed, market="operating_day"), random.Random(seed)
    name, mw = next((row["name"], row["eco_max"]) for row in case.rows("units") if row["name"] == "G0")
    start = live("start_up_cost", [draw.choice((0, 1500)) for _ in range(24)], "offers", f"{name}/cost")
    case.tables["profiles"] = [
        *case.rows("profiles"),
        start,
        live("metered_mw", [draw.uniform(0, mw) for _ in range(24)], name=name),
    ]
    results = clear(case)
    assert -results["settlement"]["amount"].sum() == approx(results["surplus"]["total"].sum(), abs=0.005)
    paid = results["settlement"].where(item="balancing_operating_reserve")["amount"].sum()
    assert results["make_whole"].where(market="real_time")["credit"].sum() == approx(paid, abs=0.005)
