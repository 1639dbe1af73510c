"""Audits the balance at each bus, the physics and limits of the flows, and the LMP components."""

from collections import defaultdict

import numpy as np

from workbench.audit.run import MW, PRICE, Array, Faults, Run, faults
from workbench.case.clock import markets_of


def _at_buses(run: Run, values: Array, table: str, column: str = "bus") -> Array:
    """Adds up the values of a table's rows at the buses that they name."""
    total = np.zeros((run.count, len(run.buses)))
    np.add.at(total.T, run.bus_of(table, column), values.T)
    return total


def _load(run: Run) -> Array:
    wanted = run.case.setting("load_mw")
    if not run.case.rows("loads"):
        return np.full((run.count, len(run.buses)), (wanted or 0) / len(run.buses))
    peak = max(run.given("loads", "mw", market=market).sum(axis=1).max() for market in markets_of(run.case))
    scale = 1 if wanted is None or peak == 0 else wanted / peak
    return _at_buses(run, run.given("loads", "mw") * scale, "loads")


def _flows(run: Run, table: str = "lines") -> Array:
    return run.found("flows", "mw", "line", run.case.column(table, "name"))


def _traded(run: Run, table: str) -> Array:
    return run.found("trades", "mw", "name", run.case.column(table, "name"))


def _signs(run: Run, table: str) -> Array:
    return np.array([1 if kind in ("increment", "import") else -1 for kind in run.case.column(table, "kind")])


def balance(run: Run) -> Faults:
    """What arrives at a bus leaves it, except for the energy that is reported as unserved or surplus."""
    flows = _flows(run)
    lost = flows**2 * run.fixed("lines", "resistance") / run.case.setting("base_mva") * run.case.setting("losses")
    spare = _at_buses(run, run.schedule("mw"), "units") - _load(run)
    for table in ("bids", "transactions"):
        spare += _at_buses(run, _signs(run, table) * _traded(run, table), table)
    for table, mw, half_lost in (("lines", flows, lost / 2), ("dc_lines", _flows(run, "dc_lines"), 0)):
        spare += _at_buses(run, mw - half_lost, table, "to_bus") - _at_buses(run, mw + half_lost, table, "from_bus")
    tolerance = MW + 1e-6 * len(run.buses)
    for name, mw in (("unserved_mw", np.maximum(-spare, 0)), ("surplus_mw", np.maximum(spare, 0))):
        missed = (mw.sum(axis=1) - run.system(name))[:, None]
        yield from faults(~(np.abs(missed) <= tolerance), ["The system"], f"the buses do not add up to {name}", missed)


def loop_flows(run: Run) -> Faults:
    """Angles found along a spanning tree must explain the flow on every other line."""
    flows, names = _flows(run), run.case.column("lines", "name")
    if not names:
        return
    tap = run.fixed("lines", "tap", 0)
    reactance = run.fixed("lines", "reactance") * np.where(tap == 0, 1, tap) / run.case.setting("base_mva")
    drop = flows * reactance + np.radians(run.fixed("lines", "shift_deg"))
    start, end, live = run.bus_of("lines", "from_bus"), run.bus_of("lines", "to_bus"), run.fixed("lines", "in_service")
    neighbours = defaultdict(list)
    for line in np.flatnonzero(live):
        neighbours[start[line]].append((end[line], line, -1))
        neighbours[end[line]].append((start[line], line, 1))
    angle, seen = np.zeros((run.count, len(run.buses))), set()
    for root in neighbours:
        queue = [] if root in seen else [root]
        seen.add(root)
        for bus in queue:
            for other, line, sign in neighbours[bus]:
                if other not in seen:
                    seen.add(other)
                    angle[:, other] = angle[:, bus] + sign * drop[:, line]
                    queue.append(other)
    error = np.where(live, angle[:, start] - angle[:, end] - drop, flows)
    yield from faults(np.abs(error) > 2e-5, names, "the flow does not follow from the angles", error)


def line_limits(run: Run) -> Faults:
    """A line is overloaded only at the penalty, and has a shadow price only at its limit."""
    names, limit = run.case.column("lines", "name"), run.given("lines", "limit_mw", 0)
    over = np.abs(_flows(run)) - np.where(limit > 0, limit, np.inf)
    price = run.found("flows", "shadow_price", "line", names)
    underpriced = price < run.case.setting("transmission_penalty") - PRICE
    yield from faults((over > MW) & underpriced, names, "over its limit, but not at the penalty", over)
    yield from faults((over < -MW) & (price > PRICE), names, "a shadow price under its limit", price)


def interface_limits(run: Run) -> Faults:
    names, lines, flows = run.case.column("interfaces", "name"), run.case.column("lines", "name"), _flows(run)
    total = np.zeros((run.count, len(names)))
    for row in run.case.rows("interface_lines"):
        total[:, names.index(row["interface"])] += row.get("weight", 1) * flows[:, lines.index(row["line"])]
    limit, price = run.given("interfaces", "limit_mw"), np.zeros_like(total)
    for row in run.results["constraints"].where(market=run.market, run=run.name).rows():
        if row["monitored"] in names:
            price[row["interval"] - 1, names.index(row["monitored"])] = row["shadow_price"]
    over = (limit > 0) & (np.abs(total) > limit + MW) & (price < run.case.setting("transmission_penalty") - PRICE)
    yield from faults(over, names, "over its limit, but not at the penalty", total)


def bids(run: Run) -> Faults:
    """A bid clears in full when the price is in its favour, and not at all when it is against it."""
    lmp = run.found("lmps", "uncapped_lmp", "bus", run.buses)
    for table in ("bids", "transactions") if run.market == "day_ahead" else ("transactions",):
        names, price, mw = run.case.column(table, "name"), run.given(table, "price"), _traded(run, table)
        margin = _signs(run, table) * (lmp[:, run.bus_of(table)] - price)
        if run.case.setting("losses"):  # prices then settle only to within 1%
            margin[np.abs(margin) < 0.01 * np.abs(price)] = 0
        wrong = ((margin > PRICE) & (mw < run.given(table, "mw") - MW)) | ((margin < -PRICE) & (mw > MW))
        yield from faults(wrong, names, "it cleared against its price", margin)


def components(run: Run) -> Faults:
    lmp, *parts = (run.found("lmps", name, "bus", run.buses) for name in ("lmp", "energy", "congestion", "loss"))
    yield from faults(np.abs(sum(parts) - lmp) > PRICE, run.buses, "the components do not add up to the LMP")


CHECKS = (balance, loop_flows, line_limits, interface_limits, bids, components)
