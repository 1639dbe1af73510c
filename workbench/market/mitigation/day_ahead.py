"""Which schedule a unit is committed on day ahead, once its supplier has failed (6.4.1(a))."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import Bools, Floats
from solver.problem import Problem
from solver.solution import Solution
from workbench.market.day_ahead.limits import ALL
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.mitigation.record import ScheduleChoice
from workbench.market.offers.book import Offers
from workbench.rules.thresholds import exceeds

_MOST_TRIALS = 4  # each is a whole commitment
_BY_SYSTEM = "Its supplier failed day ahead: the lower system production cost decides, 6.4.1(a)."
_BY_OWN = "Its supplier failed day ahead: the lower cost of its own schedule decides, 6.4.1(a)."


@dataclass(frozen=True)
class Schedule:
    problem: Problem
    solution: Solution
    terms: Terms  # as realized


Commit = Callable[[Bools, Bools], Schedule]  # from who is on the market schedule, and whose regulation is capped


def mitigated(
    inputs: MarketInputs, first: Schedule, failing: Bools, regulation_capped: Bools, commit: Commit
) -> tuple[Schedule, list[ScheduleChoice]]:
    """The schedule once each `failing` unit is on the cheaper of its offers, for the whole horizon."""
    book, on_market = inputs.offers, first.terms.on_market
    costs = np.zeros((2, len(failing)))  # on the market schedule, and on the cost schedule
    if failing.any():
        costs[:] = _own_cost(book.market, first), _own_cost(book.cost, first)
    takes_cost = failing & ~exceeds(costs[1], costs[0])
    if takes_cost.any() or inputs.regulation.is_lowered(ALL, regulation_capped):
        best = commit(on_market & ~takes_cost, regulation_capped)
    else:
        best = replace(first, terms=replace(first.terms, regulation_capped=regulation_capped))

    reasons = dict.fromkeys(np.flatnonzero(failing).tolist(), _BY_OWN)
    for unit in _worth_a_trial(inputs, failing):
        flipped = takes_cost ^ (np.arange(len(takes_cost)) == unit)
        trial = commit(on_market & ~flipped, regulation_capped)
        pair = (trial, best) if takes_cost[unit] else (best, trial)
        reasons[unit], costs[:, unit] = _BY_SYSTEM, [_system_cost(inputs, each) for each in pair]
        takes_cost[unit] = not exceeds(costs[1, unit], costs[0, unit])
        best = pair[int(takes_cost[unit])]
    first_hour = np.argmax(best.solution.on, axis=0).tolist()
    return best, [
        ScheduleChoice(first_hour[unit], unit, costs[0, unit], costs[1, unit], takes_cost[unit], reason)
        for unit, reason in reasons.items()
    ]


def _worth_a_trial(inputs: MarketInputs, failing: Bools) -> list[int]:
    """Where neither schedule is cheaper throughout, only a trial can tell which the system prefers. Largest first."""
    if not failing.any():
        return []
    cost, market = inputs.offers.cost, inputs.offers.market
    unclear = np.flatnonzero(failing & ~_never_dearer(cost, market) & ~_never_dearer(market, cost)).tolist()
    size = inputs.fleet.eco_max.max(axis=0)
    return sorted(unclear, key=lambda unit: -size[unit])[:_MOST_TRIALS]


def _system_cost(inputs: MarketInputs, schedule: Schedule) -> float:
    """The objective leaves out the starts that the case forces, but they differ between schedules."""
    terms = schedule.terms
    forced = terms.starting * schedule.solution.on * np.all(terms.on_low == terms.on_high, axis=0)
    return schedule.solution.cost + float((forced * inputs.offers_under(terms).start_up).sum())


def _own_cost(offers: Offers, schedule: Schedule) -> Floats:
    """Of each unit's schedule on these offers. For one that stayed off, of a start and an hour at its maximum."""
    terms, on = schedule.terms, schedule.solution.on.copy()
    idle = ~on.any(axis=0)
    on[0, idle] = 1
    mw = np.where(idle, on * schedule.problem.units.eco_max, schedule.solution.mw)
    fixed = offers.no_load + terms.starting * offers.starting(terms.start_kind).start_up
    return (offers.curves.cost(mw) + on * fixed).sum(axis=0)


def _never_dearer(first: Offers, second: Offers) -> Bools:
    """Whether every part of each unit's first offer is at most its second's."""
    edges = np.concatenate([first.curves.edges[0], second.curves.edges[0]], axis=-1).T.clip(-1e9, 1e9)
    cheaper = [first.no_load <= second.no_load, np.all(first.start_ups <= second.start_ups, axis=-1)]
    cheaper += [first.curves.price(mw + step) <= second.curves.price(mw + step) for mw in edges for step in (0, 1e-5)]
    return np.all([each.all(axis=0) for each in cheaper], axis=0)
