"""From the solver's duals to published prices: components, caps, and each zone's reserve products."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import TINY_MW, Floats, add_up, load_shares
from solver.problem import REGULATION
from solver.solution import Solution
from workbench.case.case import RTO
from workbench.case.lookups import reserve_zones
from workbench.market.inputs import MarketInputs, Terms
from workbench.rules.price_caps import capped_energy_price
from workbench.rules.regulation import performance_price


@dataclass(frozen=True, eq=False)
class Prices:
    lmp: Floats  # T x B
    energy: Floats
    congestion: Floats
    loss: Floats
    zones: list[str]
    reserve: Floats  # T x zones x products
    uncapped_reserve: Floats
    regulation: Floats  # T x zones, for each effective MW
    regulation_performance: Floats


def prices_of(inputs: MarketInputs, terms: Terms, solution: Solution) -> Prices:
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
    regulation = (solution.shadow_price * (wanted.service == REGULATION)) @ in_zone
    offer = inputs.regulation.offers(slice(None), terms.regulation_capped)[1]
    performance = performance_price(offer, inputs.regulation.worth, solution.regulation > TINY_MW)
    return Prices(
        energy + congestion + loss,
        energy,
        congestion,
        loss,
        zones,
        np.minimum(reserve, caps[:, None]),
        reserve,
        regulation,
        np.minimum(performance[:, None], regulation),
    )


def reference_weights(inputs: MarketInputs) -> Floats:
    """Each island's reference: the reference bus if it has it, or else its buses by load."""
    island = inputs.network.island
    weight = load_shares(inputs.load, island, inputs.network.islands)
    if name := inputs.horizon.case.setting("reference_bus"):
        bus = inputs.horizon.place("buses")[name]
        weight[:, island == island[bus]] = 0
        weight[:, bus] = 1
    return weight
