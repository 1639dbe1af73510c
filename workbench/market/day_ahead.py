"""Day ahead: every hour in one mixed-integer problem, then its pricing run."""

from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import Bools, Floats
from solver.commitment import Effort
from solver.engine import Engine
from solver.problem import Problem, Storage
from solver.solution import Solution
from workbench import Progress
from workbench.market.composite_offers import CompositeOffers, prepare_offers
from workbench.market.day_ahead_limits import ALL, chronology, planning_terms, realized_terms
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.market_power import MarketPower, MitigationRecord, ScheduleChoice
from workbench.market.offer_book import Offers
from workbench.market.outcome import MarketOutcome
from workbench.market.pricing_run import pricing_problem, relaxed_units
from workbench.rules.thresholds import exceeds

_MOST_TRIALS = 4  # each is a whole commitment
_BY_SYSTEM = "Its supplier failed day ahead: the lower system production cost decides, 6.4.1(a)."
_BY_OWN = "Its supplier failed day ahead: the lower cost of its own schedule decides, 6.4.1(a)."


@dataclass(frozen=True)
class _Commitment:
    problem: Problem
    solution: Solution
    terms: Terms  # as realized


class _DayAhead:
    def __init__(self, inputs: MarketInputs, progress: Progress) -> None:
        self._inputs, self._progress, setting = inputs, progress, inputs.horizon.case.setting
        self._step = (0.0, "")
        effort = Effort(setting("mip_gap"), seconds=setting("time_limit_s"), report=self._report)
        self._engine, self._record = Engine(effort), MitigationRecord()
        self._shown = ""

    def _begin(self, share: float, step: str) -> None:
        self._step = share, f"Day ahead: {step}"
        self._progress(*self._step)

    def _report(self, gap: float) -> None:
        if (text := f"{self._step[1]}, gap {gap:.2%}") != self._shown:
            self._shown = text
            self._progress(self._step[0], text)

    def clear(self) -> MarketOutcome:
        inputs = self._inputs
        on_market = inputs.offers.has_market & ~(inputs.offers.has_cost & np.logical_or.accumulate(inputs.elects_cost))
        self._begin(0.0, "committing units")
        best = self._mitigated(self._commit(on_market, np.zeros(on_market.shape, bool)))
        self._begin(0.9, "the pricing run")
        offers = prepare_offers(inputs, ALL, best.terms, best.solution.on)
        problem = day_ahead_pricing_problem(inputs, best.problem, best.terms, offers, best.solution)
        pricing = self._engine.solve(problem)
        problems = {"dispatch": best.problem, "pricing": problem}
        return MarketOutcome(inputs, best.terms, offers, best.solution, pricing, self._record, problems=problems)

    def _commit(self, on_market: Bools, regulation_capped: Bools) -> _Commitment:
        inputs, fleet = self._inputs, self._inputs.fleet
        terms = planning_terms(inputs, on_market, regulation_capped)
        problem = replace(
            inputs.dispatch_problem(ALL, terms),
            chronology=chronology(inputs, terms),
            overload_penalty=max(inputs.rules.transmission_penalty, inputs.rules.day_ahead_transmission_penalty),
        )
        problem = replace(problem, units=replace(problem.units, may_vary=terms.on_low < terms.on_high))
        if (stores := np.flatnonzero(fleet.stores)).size:
            blocks = inputs.trades.charging.start + np.arange(stores.size)
            facts = (fleet.storage_mwh, fleet.initial_mwh, fleet.efficiency)
            problem = replace(problem, storage=Storage(stores, blocks, *(values[stores] for values in facts)))
        solution = self._engine.solve(problem)
        return _Commitment(problem, solution, realized_terms(inputs, terms, solution))

    def _mitigated(self, first: _Commitment) -> _Commitment:
        """A unit whose supplier fails in any hour is capped for the whole horizon."""
        inputs, book, on_market = self._inputs, self._inputs.offers, first.terms.on_market
        self._begin(0.4, "testing for pivotal suppliers")
        market_power = MarketPower(inputs, self._engine, self._record)
        capped = market_power.failing_regulation(0, first.problem, first.solution)
        failing = market_power.failing_units(0, first.problem, first.solution) & (first.terms.on_high > 0)
        failing = np.any(failing & on_market, axis=0) & book.has_cost
        own = [_own_cost(offers, first) for offers in (book.market, book.cost)]
        takes_cost = failing & ~exceeds(own[1], own[0])
        self._begin(0.6, "committing on the mitigated offers")
        changed = takes_cost.any() or inputs.regulation.is_lowered(ALL, capped)
        best = self._commit(on_market & ~takes_cost, capped) if changed else first
        best = replace(best, terms=replace(best.terms, regulation_capped=capped))

        # Where neither schedule is cheaper throughout, only a trial can tell which the system prefers.
        unclear = np.flatnonzero(
            failing & ~_never_dearer(book.cost, book.market) & ~_never_dearer(book.market, book.cost)
        )
        reasons, costs = dict.fromkeys(np.flatnonzero(failing).tolist(), _BY_OWN), np.array(own)
        for unit in unclear[np.argsort(-inputs.fleet.eco_max.max(axis=0)[unclear], kind="stable")][:_MOST_TRIALS]:
            flipped = takes_cost ^ (np.arange(len(takes_cost)) == unit)
            trial = self._commit(on_market & ~flipped, capped)
            pair = (trial, best) if takes_cost[unit] else (best, trial)
            reasons[unit], costs[:, unit] = _BY_SYSTEM, [self._system_cost(each) for each in pair]
            takes_cost[unit] = not exceeds(costs[1, unit], costs[0, unit])
            best = pair[int(takes_cost[unit])]
        first_hour = np.argmax(best.solution.on, axis=0).tolist()
        self._record.choices += [
            ScheduleChoice(first_hour[unit], unit, costs[0, unit], costs[1, unit], takes_cost[unit], reason)
            for unit, reason in reasons.items()
        ]
        return best

    def _system_cost(self, each: _Commitment) -> float:
        """The objective leaves out the starts that the case forces, but they differ between schedules."""
        forced = each.terms.starting * each.solution.on * np.all(each.terms.on_low == each.terms.on_high, axis=0)
        return each.solution.cost + float((forced * self._inputs.offers_under(each.terms).start_up).sum())


def _own_cost(offers: Offers, commitment: _Commitment) -> Floats:
    """Of each unit's schedule on these offers. For one that stayed off, of a start and an hour at its maximum."""
    terms, on = commitment.terms, commitment.solution.on.copy()
    idle = ~on.any(axis=0)
    on[0, idle] = 1
    mw = np.where(idle, on * commitment.problem.units.eco_max, commitment.solution.mw)
    return (
        offers.curves.cost(mw) + on * (offers.no_load + terms.starting * offers.starting(terms.start_kind).start_up)
    ).sum(axis=0)


def _never_dearer(first: Offers, second: Offers) -> Bools:
    """Whether every part of each unit's first offer is at most its second's."""
    edges = np.concatenate([first.curves.edges[0], second.curves.edges[0]], axis=-1).T.clip(-1e9, 1e9)
    cheaper = [first.no_load <= second.no_load, np.all(first.start_ups <= second.start_ups, axis=-1)]
    cheaper += [first.curves.price(mw + step) <= second.curves.price(mw + step) for mw in edges for step in (0, 1e-5)]
    return np.all([each.all(axis=0) for each in cheaper], axis=0)


def day_ahead_pricing_problem(
    inputs: MarketInputs, dispatch: Problem, terms: Terms, offers: CompositeOffers, solution: Solution
) -> Problem:
    """A relaxed unit's upward ramp is measured from the dispatch run's output. Other units keep their own ramps."""
    assert dispatch.chronology is not None
    relaxed, units = np.any(relaxed_units(inputs, terms, offers), axis=0), dispatch.units
    if inputs.rules.pricing == "full_relaxation":
        # The relaxation of the commitment problem itself: its own starts carry the start-up costs.
        problem = pricing_problem(
            inputs, ALL, dispatch, replace(terms, start_share=0 * terms.start_share), offers, solution
        )
        no_load = inputs.offers_under(terms).no_load
        on_cost = np.where(offers.eligible, offers.adjusted[..., 2] * inputs.fleet.eco_max, no_load)
        times = replace(dispatch.chronology, decided=relaxed)
        return replace(problem, units=replace(problem.units, on_cost=on_cost), chronology=times)
    units = replace(
        units,
        eco_min=np.where(relaxed, terms.floor, units.eco_min),
        ceiling=np.where(relaxed, terms.ceiling, units.ceiling),
    )
    times = replace(dispatch.chronology, decided=np.zeros_like(relaxed), ramped=~relaxed)
    return pricing_problem(inputs, ALL, replace(dispatch, units=units, chronology=times), terms, offers, solution)


def clear_day_ahead(inputs: MarketInputs, progress: Progress) -> MarketOutcome:
    return _DayAhead(inputs, progress).clear()
