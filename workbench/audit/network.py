"""Audits the balance at each bus, the physics and limits of the flows, and the LMP components."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from workbench.audit.run import MW, PRICE, Array, Run, faults
from workbench.case.clock import markets_of


def _at_buses(run: Run, values: Array, bus: Array) -> Array:
    total = np.zeros((run.count, len(run.buses)))
    np.add.at(total.T, bus, values.T)
    return total


def _load(run: Run) -> Array:
    wanted = run.case.setting("load_mw")
    if not run.case.rows("loads"):
        return np.full((run.count, len(run.buses)), (wanted or 0) / len(run.buses))
    peak = max(run.given("loads", "mw", market=market).sum(axis=1).max() for market in markets_of(run.case))
    scale = 1 if wanted is None or peak == 0 else wanted / peak
    return _at_buses(run, run.given("loads", "mw") * scale, run.bus_of("loads"))


def _flows(run: Run) -> Array:
    return run.found("flows", "mw", "line", run.case.column("lines", "name"))


def balance(run: Run) -> Iterator[str]:
    """What arrives at a bus leaves it, except for the energy that is reported as unserved or surplus."""
    flows = _flows(run)
    lost = flows**2 * run.fixed("lines", "resistance") / run.case.setting("base_mva") * run.case.setting("losses")
    spare = _at_buses(run, run.schedule("mw"), run.bus_of("units")) - _load(run)
    spare += _at_buses(run, flows - lost / 2, run.bus_of("lines", "to_bus"))
    spare -= _at_buses(run, flows + lost / 2, run.bus_of("lines", "from_bus"))
    tolerance = MW + 1e-6 * len(run.buses)
    for name, mw in (("unserved_mw", np.maximum(-spare, 0)), ("surplus_mw", np.maximum(spare, 0))):
        missed = (mw.sum(axis=1) - run.system(name))[:, None]
        yield from faults(~(np.abs(missed) <= tolerance), ["The system"], f"the buses do not add up to {name}", missed)


def loop_flows(run: Run) -> Iterator[str]:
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


def line_limits(run: Run) -> Iterator[str]:
    """A line is overloaded only at the penalty, and has a shadow price only at its limit."""
    names, limit = run.case.column("lines", "name"), run.given("lines", "limit_mw", 0)
    over = np.abs(_flows(run)) - np.where(limit > 0, limit, np.inf)
    price = run.found("flows", "shadow_price", "line", names)
    underpriced = price < run.case.setting("transmission_penalty") - PRICE
    yield from faults((over > MW) & underpriced, names, "over its limit, but not at the penalty", over)
    yield from faults((over < -MW) & (price > PRICE), names, "a shadow price under its limit", price)


def components(run: Run) -> Iterator[str]:
    lmp, *parts = (run.found("lmps", name, "bus", run.buses) for name in ("lmp", "energy", "congestion", "loss"))
    yield from faults(np.abs(sum(parts) - lmp) > PRICE, run.buses, "the components do not add up to the LMP")


CHECKS = (balance, loop_flows, line_limits, components)
