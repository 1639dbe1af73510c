"""From the solver's duals to published prices: components, caps, and each zone's reserve products."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Ints, add_up, load_shares
from solver.problem import PRIMARY, REGULATION, THIRTY_MINUTE
from solver.solution import Solution
from workbench.case.case import RTO
from workbench.case.lookups import reserve_zones
from workbench.market.inputs import MarketInputs
from workbench.rules.price_caps import capped_energy_price

_SPARE_MW = 1e-4


@dataclass(frozen=True, eq=False)
class Prices:
    lmp: Floats  # T x B
    energy: Floats
    congestion: Floats
    loss: Floats
    zones: list[str]
    reserve: Floats  # T x zones x products
    uncapped_reserve: Floats
    held_off: Ints  # T x zones: the unit whose opportunity cost is the least that ten-minute reserve may earn...
    held_off_cost: Floats  # ...and that cost


def prices_of(inputs: MarketInputs, solution: Solution) -> Prices:
    island, islands = inputs.network.island, inputs.network.islands
    weight = reference_weights(inputs)
    uncapped = add_up(weight * solution.lmp, island, islands)[:, island]
    # 2.5(d): the loss price is the energy that a MW here needs, beyond what a MW at the reference needs.
    loss_factor = solution.delivery / add_up(weight * solution.delivery, island, islands)[:, island] - 1
    congestion = solution.lmp - uncapped * (1 + loss_factor)
    caps = inputs.requirements.price_caps
    energy = capped_energy_price(uncapped, caps[:, :1], inputs.rules)

    zones, wanted = reserve_zones(inputs.horizon.case), inputs.requirements
    in_zone = np.array([[own in (RTO, zone) for zone in zones] for own in wanted.zone]).reshape(-1, len(zones))
    served = (np.arange(REGULATION) <= wanted.service[:, None]) & (wanted.service[:, None] != REGULATION)
    reserve = np.einsum("tr,rz,rp->tzp", solution.shadow_price, in_zone, served)
    loss = energy * loss_factor
    costs = _held_off_costs(inputs, solution, zones)
    least = costs.max(axis=-1)
    floored = np.maximum(reserve, least[..., None] * (np.arange(REGULATION) <= PRIMARY))
    return Prices(
        energy + congestion + loss,
        energy,
        congestion,
        loss,
        zones,
        np.minimum(floored, caps[:, None]),
        reserve,
        costs.argmax(axis=-1),
        least,
    )


def _held_off_costs(inputs: MarketInputs, solution: Solution, zones: list[str]) -> Floats:
    """T x zones x G, 3.2.3A.001(c), (d): what each unit gives up for a requirement that the zone's reserve serves."""
    wanted, costs = inputs.requirements, np.zeros((len(solution.mw), len(zones), len(inputs.fleet.names)))
    needed = solution.cleared <= wanted.priced_mw + wanted.extension + _SPARE_MW
    for row in np.flatnonzero(np.isin(wanted.service, (PRIMARY, THIRTY_MINUTE))):
        served = np.array([wanted.zone[row] in (RTO, zone) for zone in zones])
        own = solution.held_off_cost * wanted.members[row] * needed[:, [row]]
        costs[:, served] = np.maximum(costs[:, served], own[:, None])
    return costs


def reference_weights(inputs: MarketInputs) -> Floats:
    """Each island's reference: the reference bus if it has it, or else its buses by load."""
    island = inputs.network.island
    weight = load_shares(inputs.load, island, inputs.network.islands)
    if name := inputs.horizon.case.setting("reference_bus"):
        bus = inputs.horizon.place("buses")[name]
        weight[:, island == island[bus]] = 0
        weight[:, bus] = 1
    return weight
