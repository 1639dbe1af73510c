"""Finds the line limits that a set of flows reaches, before an outage or after one."""

from collections.abc import Collection

import numpy as np

from solver.arrays import TINY_MW, Floats
from solver.network.limit import NO_OUTAGE, Limit
from solver.problem import Problem

Watched = tuple[int, Limit]  # in an interval


def limits_reached(problem: Problem, flows: Floats, share: float, known: Collection[Watched]) -> list[list[Limit]]:
    """For each interval, the new limits on which the flow comes to this share of the rating, worst first.

    One that is only just reached counts too: it may price the next MW.
    """
    new = []
    for at, candidates in enumerate(_overloads(problem, flows, share)):
        worst: dict[int, Limit] = {}  # for each line: its other outages are usually relieved with it
        for _, limit in sorted(candidates):
            if (at, limit) not in known and limit not in problem.ignored:
                worst.setdefault(limit.monitored, limit)
        new.append(list(worst.values()))
    return new


def _overloads(problem: Problem, flows: Floats, share: float) -> list[list[tuple[float, Limit]]]:
    """For each interval, every such limit, after the part of its rating that is left."""
    found: list[list[tuple[float, Limit]]] = [[] for _ in flows]
    monitored = problem.network.monitored(flows)
    over = np.abs(monitored) - share * problem.limits
    for at, line in zip(*np.nonzero(over > -TINY_MW)):
        limit = Limit(int(line), NO_OUTAGE, 1 if monitored[at, line] > 0 else -1)
        found[at].append((-over[at, line] / problem.limits[at, line], limit))
    for outages, factors in problem.network.outages():
        for at, flow in enumerate(flows):
            after = flow[:, None] + factors * flow[outages]
            over = np.abs(after) - share * problem.emergency_limits[at][:, None]
            for line, lost in zip(*np.nonzero(over > -TINY_MW)):
                limit = Limit(int(line), int(outages[lost]), 1 if after[line, lost] > 0 else -1)
                found[at].append((-over[line, lost] / problem.emergency_limits[at, line], limit))
    return found
