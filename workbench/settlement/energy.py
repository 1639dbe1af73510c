"""Energy, congestion and losses (3.2.1, 3.2.4, 3.2.5), and the surplus that they leave."""

from collections.abc import Iterator

import numpy as np

from solver.arrays import Floats, add_up
from workbench.market.outcome import MarketOutcome
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger

COMPONENTS = ("energy", "congestion", "loss")


def energy_amount(injected_mw: Floats, price: Floats, hours: float) -> Floats:
    """3.2.1(d), (e). A withdrawal is a negative injection; in real time the MW are those beyond the day-ahead ones.

    >>> energy_amount(np.array([120 - 100.0, -60]), np.array([30.0, 30]), 5 / 60).tolist()
    [50.0, -150.0]
    """
    return injected_mw * price * hours


def _settled(day: Day) -> Iterator[tuple[str, MarketOutcome, Floats, Floats]]:
    """Each market's item, with the injections of the units and of the holdings that it settles."""
    before, sign = day.day_ahead, day.held.sign
    if day.day_ahead_outcome:
        yield "day_ahead_energy", day.day_ahead_outcome, before.mw, before.held_mw * sign
    if day.real_time_outcome:
        yield (
            "balancing_energy",
            day.real_time_outcome,
            day.actual_mw - before.mw,
            (day.actual_held_mw - before.held_mw) * sign,
        )


def settle_energy(day: Day, ledger: Ledger) -> None:
    for item, outcome, of_units, of_holdings in _settled(day):
        buses = outcome.inputs.network.buses
        injected = add_up(of_units, day.fleet.bus, buses) + add_up(of_holdings, day.held.bus, buses)
        kept = {}
        for part in COMPONENTS:
            price = day.on_grid(np.nan_to_num(getattr(outcome.prices["pricing"], part)))
            units = energy_amount(of_units, price[:, day.fleet.bus], day.hours)
            others = day.of_holdings(energy_amount(of_holdings, price[:, day.held.bus], day.hours))
            ledger.pay_units(item, units)
            ledger.pay(item, others)
            ledger.components[item, part] = units.sum(axis=0), others.sum(axis=0)
            kept[part] = -float(energy_amount(injected, price, day.hours).sum())
        surplus = {"congestion": kept["congestion"], "loss": kept["energy"] + kept["loss"], "total": sum(kept.values())}
        ledger.rows["surplus"].append({"market": outcome.market, **surplus})
