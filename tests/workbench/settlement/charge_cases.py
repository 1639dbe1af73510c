"""One hour in both markets, in which a large $20 unit sets every price."""

from collections import defaultdict

from pytest import approx

from tests.cases import line, make_case, unit
from workbench import clear

# Two zones in the East, one in the West, and an interface in neither.
GRID = {
    "buses": [
        {"name": "E", "zone": "PECO"},
        {"name": "E2", "zone": "BGE"},
        {"name": "W", "zone": "AEP"},
        {"name": "Tie"},
    ],
    "lines": [line("E", "W"), line("E", "E2"), line("E", "Tie")],
}


def live(table, name, column, values):
    """A real-time profile. One value stands for the hour."""
    values = values if isinstance(values, list) else [values] * 12
    return {"table": table, "name": name, "column": column, "market": "real_time", "values": values}


def load(name, mw, bus="E", **cells):
    return {"name": name, "mw": mw, "bus": bus, **cells}


def trade(name, kind, mw, bus="Tie", **cells):
    return {"name": name, "kind": kind, "mw": mw, "bus": bus, **cells}


def hour_case(units=(), settings=None, **tables):
    units = [{"bus": "E"} | cells for cells in (unit("Base", 2000, 20), *units)]
    settings = {"market": "operating_day", "intervals": 1} | (settings or {})
    return make_case(units, {}, settings, **GRID | {"loads": [load("City", 500)]} | tables)


def hour(*args, **kwargs):
    """Its results. With no congestion or losses, everything but energy must sum to nothing."""
    results = clear(hour_case(*args, **kwargs))
    lines = zip(results["settlement"].cells("item"), results["settlement"].cells("amount"))
    others = [amount for item, amount in lines if item not in ("day_ahead_energy", "balancing_energy")]
    assert sum(others) == approx(0, abs=1e-4)
    return results


def totals(table, key, column):
    sums = defaultdict(float)
    for name, amount in zip(table.cells(key), table.cells(column)):
        sums[name] += amount
    return dict(sums)


def bill(results, item):
    return totals(results["settlement"].where(item=item), "participant", "amount")
