"""The settlement's result tables."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from solver.arrays import Floats
from workbench.results.frames import from_rows, tidy, words
from workbench.results.table import ResultTable
from workbench.settlement.credits.costs import real_time_cost
from workbench.settlement.day import Day
from workbench.settlement.energy import COMPONENTS
from workbench.settlement.items import ITEMS, energy
from workbench.settlement.ledger import Ledger

_NOTHING = 5e-7  # $


def settlement_tables(day: Day, ledger: Ledger) -> Iterator[ResultTable]:
    owners = words(day.unit_owner, day.participants)
    payees = (
        (owners, np.array(day.fleet.names, object)),
        (np.array(day.participants, object), np.full(len(day.participants), None)),
    )
    lines = []
    for item in ITEMS:
        for side, (amounts, (participant, unit)) in enumerate(zip((ledger.by_unit, ledger.by_participant), payees)):
            if item in amounts:
                yield _by_interval(day, item, amounts[item], participant, unit)
            totals = {part: both[side] for part in COMPONENTS if (both := ledger.components.get((item, part)))}
            values = amounts.get(item, np.zeros((1, len(unit))))
            # Every unit has its energy lines, so that one that earned nothing is seen to.
            shown = np.any(np.abs(values) > _NOTHING, axis=0) | (bool(totals) and side == 0)
            totals["amount"] = values.sum(axis=0)
            lines += [
                {"participant": participant[index], "unit": unit[index], "item": item}
                | {column: total[index] for column, total in totals.items()}
                for index in np.flatnonzero(shown)
            ]
    yield from_rows("settlement", sorted(lines, key=lambda line: day.place[line["participant"]]))
    yield _profits(day, ledger, owners)
    yield from (from_rows(name, rows) for name, rows in ledger.rows.items())


def _by_interval(day: Day, item: str, amounts: Floats, participant: Any, unit: Any) -> ResultTable:
    outcome = day.day_ahead_outcome if ITEMS[item].day_ahead and day.day_ahead_outcome else day.last
    amounts = amounts.reshape(outcome.inputs.horizon.count, -1, amounts.shape[1]).sum(axis=1)
    index, interval = np.nonzero(np.abs(amounts.T) > _NOTHING)
    same = np.zeros(len(index))
    columns = {"participant": participant[index], "unit": unit[index], "item": words(same, [item])}
    columns |= {
        "market": words(same, [outcome.market]),
        "interval": interval + 1,
        "amount": tidy(amounts[interval, index]),
    }
    return ResultTable.from_columns("settlement_intervals", columns)


def _profits(day: Day, ledger: Ledger, owners: Any) -> ResultTable:
    energy_items = [item.name for item in energy.ITEMS]
    uplift = [name for name, item in ITEMS.items() if item.uplift]
    groups = {
        "energy": energy_items,
        "uplift": uplift,
        "services": [name for name in ITEMS if name not in energy_items + uplift],
    }
    revenues = {group: ledger.of_units(*items).sum(axis=0) for group, items in groups.items()}
    if day.real_time_outcome:
        offered = real_time_cost(day)
        cost = (offered.running + offered.unapproved + offered.start_up).sum(axis=0)
    else:
        cost = day.last.production_cost("dispatch").sum(axis=0)
    money = revenues | {"cost": cost, "profit": sum(revenues.values()) - cost}
    columns = {"unit": day.fleet.names, "participant": owners} | {name: tidy(each) for name, each in money.items()}
    return ResultTable.from_columns("profits", columns)
