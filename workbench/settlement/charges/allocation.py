"""Charges out the operating reserve credits, day by day: 3.2.3(c), (d), (f-5)(v), (g), (h), (p) and (q)."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, Ints, add_up, ratio
from workbench.settlement.charges.deviations import assess_deviations
from workbench.settlement.charges.emergency import emergency_holdings
from workbench.settlement.charges.reasons import Reason, Reasons, out_of_merit_runs
from workbench.settlement.charges.regions import REGIONS, bus_regions
from workbench.settlement.day import Day
from workbench.settlement.items import credits
from workbench.settlement.ledger import Ledger
from workbench.settlement.positions import LOAD

_HOURLY = "dispatch_differential"


@dataclass(frozen=True, eq=False)
class _Pool:
    """One kind of charge. The first region is the whole RTO, and the others pay an adder."""

    name: str
    item: str
    cost: Floats  # T x regions
    mwh: Floats  # regions x T x P


def regional_rates(cost: Floats, mwh: Floats) -> Floats:
    """3.2.3(q): the RTO's rate, then each region's, which is the RTO's plus its own adder.

    >>> regional_rates(np.array([1000.0, 300.0, 0.0]), np.array([500.0, 100.0, 400.0])).tolist()
    [2.0, 5.0, 2.0]
    """
    own = ratio(cost, mwh)
    return np.concatenate([own[:1], own[0] + own[1:]])


def charge_operating_reserves(day: Day, ledger: Ledger) -> None:
    reasons, region = Reasons(day), bus_regions(day)
    ahead = ledger.of_units(*(item.name for item in credits.ITEMS if item.day_ahead))
    balancing = ledger.of_units(*(item.name for item in credits.ITEMS if not item.day_ahead and item.name != _HOURLY))
    black_start, reactive, interface = (
        reasons.reason == reason for reason in (Reason.BLACK_START, Reason.REACTIVE, Reason.INTERFACE)
    )
    _charge_daily(day, ledger, "black_start_operating_reserve_charge", (ahead + balancing) * black_start, day.mwh())
    _charge_zones(day, ledger, ahead * (reactive | interface) + balancing * reactive, reasons.bus)
    ahead, balancing = ahead * ~(black_start | reactive | interface), balancing * ~(black_start | reactive)

    reliability = balancing * (interface | (reasons.reason == Reason.RELIABILITY))
    make_whole = ledger.of_units("balancing_operating_reserve") * (reasons.reason == Reason.BALANCING)
    reliability += make_whole * out_of_merit_runs(day)
    payer = region[reasons.bus] * reasons.regional
    for_reliability, for_deviations = (_by_region(part, payer) for part in (reliability, balancing - reliability))
    for_deviations[:, 0] -= _collect_from_control_areas(day, ledger)

    deviations, delivered = assess_deviations(day, ledger, region), _delivered(day, region)
    deviations[0] = deviations.sum(axis=0)
    unfunded = _unfunded(day, for_deviations, deviations)  # on a day with no deviations, load pays
    pools = [
        _Pool("reliability", "balancing_reliability_charge", for_reliability + unfunded, delivered),
        _Pool("deviation", "balancing_deviation_charge", for_deviations - unfunded, deviations),
    ]
    if day.day_ahead_outcome is not None:
        scheduled = day.mwh((*LOAD, "decrement", "export"), day_ahead=True)
        cost = ahead.sum(axis=1, keepdims=True)
        pools.insert(0, _Pool("day_ahead", "day_ahead_operating_reserve_charge", cost, scheduled[None]))
    for number, today in enumerate(_days(day), 1):
        for pool in pools:
            _charge_pool(ledger, pool, number, today)
    ledger.charge("dispatch_differential_charge", ledger.of_units(_HOURLY).sum(axis=1), delivered[0])


def _days(day: Day) -> list[Bools]:
    return [day.horizon.day == number for number in np.unique(day.horizon.day)]


def _by_region(amounts: Floats, region: Ints) -> Floats:
    return np.stack([(amounts * (region == place)).sum(axis=1) for place in range(len(REGIONS))], axis=1)


def _unfunded(day: Day, cost: Floats, mwh: Floats) -> Floats:
    nobody = np.zeros(day.count, bool)
    for today in _days(day):
        nobody[today] = mwh[0, today].sum() <= TINY_MW
    return cost * nobody[:, None]


def _delivered(day: Day, region: Ints) -> Floats:
    """Regions x T x P: MWh of load and exports. In a real-time case load alone bears the uplift."""
    exported = day.actual_held_mw * ((day.held.kind == "export") & ~day.dynamic_transfer) * ~emergency_holdings(day)
    exported *= day.hours * (day.day_ahead_outcome is not None)
    places = [np.ones(len(region), bool), *(region == place for place in range(1, len(REGIONS)))]
    return np.array([day.mwh(buses=buses) + day.of_holdings(exported * buses[day.held.bus]) for buses in places])


def _collect_from_control_areas(day: Day, ledger: Ledger) -> Floats:
    """3.2.3(g). Returns the $ received in each interval."""
    amounts = np.tile(day.horizon.numbers("control_area_payments", "amount") / day.count, (day.count, 1))
    payer = np.array([day.place[name] for name in day.horizon.names("control_area_payments")], int)
    ledger.pay("control_area_payment", -add_up(amounts, payer, len(day.participants)))
    return amounts.sum(axis=1)


def _charge_daily(day: Day, ledger: Ledger, item: str, amounts: Floats, mwh: Floats) -> None:
    for today in _days(day):
        ledger.charge(item, amounts[today].sum(), mwh * today[:, None])


def _charge_zones(day: Day, ledger: Ledger, amounts: Floats, bus: Ints) -> None:
    for zone in np.unique(day.bus_zone[bus[amounts != 0]]):
        buses = day.bus_zone == zone
        _charge_daily(day, ledger, "zonal_operating_reserve_charge", amounts * buses[bus], day.mwh(buses=buses))


def _charge_pool(ledger: Ledger, pool: _Pool, number: int, today: Bools) -> None:
    weights = pool.mwh * today[:, None]
    cost, mwh = pool.cost[today].sum(axis=0), weights.sum(axis=(1, 2))
    # A region with nothing to charge hands its cost to the RTO.
    stranded = cost * (mwh <= TINY_MW)
    cost -= stranded
    cost[0] += stranded.sum()
    rates = regional_rates(cost, mwh)
    for place, region in enumerate(REGIONS[: len(cost)]):
        ledger.charge(pool.item, cost[place], weights[place])
        if mwh[place] > TINY_MW:
            ledger.rows["operating_reserve_rates"].append(
                {
                    "day": number,
                    "charge": pool.name,
                    "region": region,
                    "cost": float(cost[place]),
                    "mwh": float(mwh[place]),
                    "adder": float(rates[place] - rates[0]) if place else None,
                    "rate": float(rates[place]),
                }
            )
