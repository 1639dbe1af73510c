from itertools import product

import numpy as np
import pytest

from tests.cases import make_case, turbine, unit
from workbench.case import validate
from workbench.market.best_reply import Choices, best_commitment, best_reply
from workbench.studies.explain.entry import kept_clearing

HOURS, UNITS = 7, 25


def random_choices(rng):
    status = rng.choice(3, (HOURS, UNITS), p=[0.86, 0.07, 0.07])
    return Choices(
        minutes=60,
        day=1 * (np.arange(HOURS) >= rng.integers(2, 10)),
        must_run=status == 1,
        cannot_run=status == 2,
        may_start=rng.random((HOURS, UNITS)) < 0.9,
        start_costs=rng.uniform(0, 30, (HOURS, 3, UNITS)).cumsum(axis=1),
        cooled_after_min=np.sort(rng.choice([90, 120, 240, np.nan], (2, UNITS)), axis=0),
        min_run_min=rng.choice([0, 60, 90, 180], UNITS),
        min_down_min=rng.choice([0, 60, 120, 200], UNITS),
        most_starts=rng.choice([0, 1, 2, np.inf], UNITS),
        was_on=rng.random(UNITS) < 0.5,
        minutes_before=rng.choice([30, 120, np.inf], UNITS),
    )


def profit_of(schedule, c, g, margin, kept_on):
    """By walking through the hours."""
    state, minutes, total, starts, forced = c.was_on[g], c.minutes_before[g], 0.0, [0, 0], [0, 0]
    for t, on in enumerate(schedule):
        must, cannot = c.must_run[t, g], c.cannot_run[t, g]
        forced[c.day[t]] += int(must and not (c.must_run[t - 1, g] if t else c.was_on[g]))
        if cannot if on else must or kept_on[t, g]:
            return -np.inf
        if on and not state:
            if not must and (minutes < c.min_down_min[g] or not c.may_start[t, g]):
                return -np.inf
            starts[c.day[t]] += 1
            total -= c.start_costs[t, sum(minutes >= c.cooled_after_min[:, g]), g]
        if state and not on and not cannot and minutes < c.min_run_min[g]:
            return -np.inf
        state, minutes, total = on, (minutes if on == state else 0) + 60, total + on * margin[t, g]
    return total if all(n <= max(c.most_starts[g], f) for n, f in zip(starts, forced)) else -np.inf


@pytest.mark.parametrize("seed", range(20))
def test_no_schedule_earns_more(seed):
    rng = np.random.default_rng(seed)
    choices, margin, kept_on = random_choices(rng), rng.normal(0, 60, (HOURS, UNITS)), rng.random((HOURS, UNITS)) < 0.05
    on, profit = best_commitment(choices, margin, kept_on)
    for g in range(UNITS):
        best = max(profit_of(each, choices, g, margin, kept_on) for each in product((False, True), repeat=HOURS))
        assert profit[g] == pytest.approx(best)
        assert profit_of(on[:, g], choices, g, margin, kept_on) == pytest.approx(best)


def test_a_fleet_replies_to_prices():
    units = [unit("Base", 100, [(60, 20), (100, 45)]), turbine(commitment="economic", min_run_min=120)]
    outcome = kept_clearing(validate(make_case(units, [50] * 3, {"market": "day_ahead"}))).markets["day_ahead"]
    reply = best_reply(outcome.inputs, outcome.offers, np.array([[30.0], [90], [40]]) * np.ones(2))
    assert reply.mw.T.tolist() == [[60, 100, 60], [0, 100, 50]]
    assert reply.profit == pytest.approx([60 * (10 + 70 + 20) + 40 * 45, 100 * 40 - 50 * 10 - 2 * 500 - 1000])
