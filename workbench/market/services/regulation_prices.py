"""Each zone's regulation prices (3.2.2(c), (g), (h))."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import TINY_MW, Floats, Ints, ratio
from solver.problem import REGULATION
from solver.solution import Solution
from workbench.case.case import RTO
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.services.zones import units_in_zone
from workbench.rules.regulation import highest_adjusted

_SHORT_MW = 1e-4


@dataclass(frozen=True, eq=False)
class RegulationPrices:
    """T x zones, for each effective MW."""

    total: Floats
    performance: Floats
    setter: Ints  # the unit whose cost the total is; -1 in a shortage, or if none cleared
    opportunity_cost: Floats  # T x G, for each MW assigned


def regulation_prices(
    inputs: MarketInputs, terms: Terms, solution: Solution, forgone: Floats, zones: list[str]
) -> RegulationPrices:
    """The highest cost among the resources that cleared; in a shortage, the penalty. `forgone` is in $/h."""
    wanted, worth = inputs.requirements, inputs.regulation.worth
    capability, moving = inputs.regulation.offers(slice(None), terms.regulation_capped)
    forgone, cleared = ratio(forgone, solution.regulation), solution.regulation > TINY_MW
    cost = capability + moving + forgone
    rows = {wanted.zone[row]: row for row in np.flatnonzero(wanted.service == REGULATION)}
    # What a sub-zone must have at a higher price is no part of the RTO's.
    dearer = [solution.shadow_price[:, [row]] * wanted.members[row] > 0 for zone, row in rows.items() if zone != RTO]
    total, performance = np.zeros((2, len(cost), len(zones)))
    setter = np.full(total.shape, -1)
    for place, zone in enumerate(zones):
        counted, penalty = np.zeros(cleared.shape, bool), np.zeros(len(cost))
        for name in {RTO, zone} & rows.keys():
            required = wanted.mw[:, rows[name]]
            own = ~np.any(dearer, axis=0) if name == RTO else units_in_zone(inputs.horizon, name)
            counted |= cleared & own & (required > 0)[:, None]
            penalty += wanted.penalty[:, rows[name]] * (required - solution.cleared[:, rows[name]] > _SHORT_MW)
        total[:, place] = np.where(penalty > 0, penalty, highest_adjusted(cost, worth, counted))
        performance[:, place] = np.minimum(highest_adjusted(moving, worth, counted), total[:, place])
        dearest = np.where(counted, ratio(cost, worth), -1).argmax(axis=1)
        setter[:, place] = np.where((penalty > 0) | ~counted.any(axis=1), -1, dearest)
    return RegulationPrices(total, performance, setter, forgone)
