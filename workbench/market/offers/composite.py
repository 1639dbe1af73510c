"""Prepares the offers that the pricing run sees."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Bools, Floats, ratio
from workbench.market.fleet import Status
from workbench.market.inputs import ByInterval, MarketInputs, Terms
from workbench.market.offers.book import during
from workbench.rules.composite_offer import Basis, Composite, adjust
from workbench.rules.thresholds import exceeds


@dataclass(frozen=True, eq=False)
class CompositeOffers(ByInterval):
    """T x G, in $/MWh at eco_max. `submitted` and `adjusted` have a last axis of incremental, start-up and no-load."""

    eligible: Bools
    price_cap: Floats  # on the incremental offer
    submitted: Floats
    adjusted: Floats
    start_up_ok: Bools
    no_load_ok: Bools
    branch: NDArray[Any]

    @property
    def adder(self) -> Floats:
        """What the commitment adds to each MWh of eco_max."""
        return self.adjusted[..., 1:].sum(axis=-1)


def prepare_offers(inputs: MarketInputs, intervals: slice, terms: Terms, on: Floats) -> CompositeOffers:
    """Afresh for each interval, since a start-up cost drops out after the minimum run time."""
    fleet, book, checks = inputs.fleet, inputs.offers, inputs.verification
    eco_max = fleet.eco_max[intervals]
    eligible = fleet.fast_start & (on > 0.5) & (terms.status != Status.SELF_SCHEDULED) & (eco_max > 0)
    offers, cost = inputs.offers_under(terms, intervals), book.cost.during(intervals).starting(terms.start_kind)
    per_mwh = ratio(1.0 * eligible, eco_max)
    incremental = offers.curves.price(eco_max)
    submitted = np.stack([incremental, offers.start_up * terms.start_share * per_mwh, offers.no_load * per_mwh], -1)

    start_up_ok = checks.start_up_ok(offers.start_up, during(checks.start_up_allowance, intervals))
    start_up_ok = np.broadcast_to(start_up_ok & ~exceeds(offers.start_up, cost.start_up), on.shape)
    market_ok = during(checks.market_no_load_ok, intervals) & ~exceeds(offers.no_load, cost.no_load)
    no_load_ok = np.where(terms.on_market, market_ok, during(checks.cost_no_load_ok, intervals))

    price_cap = np.broadcast_to(during(checks.price_cap, intervals), on.shape)
    adjusted, branch = submitted.copy(), np.full(on.shape, "", object)
    adjusted[..., 0] = np.minimum(incremental, price_cap)
    threshold = min(inputs.rules.verification_threshold, inputs.rules.offer_cap)
    if (reviewed := eligible & exceeds(submitted.sum(axis=-1), threshold)).any():
        dear = ~book.has_cost | exceeds(incremental, cost.curves.price(eco_max))
        market_basis = np.where(dear, "dear_market", "market")
        bases: list[Basis] = np.where(
            fleet.load_response, "load_response", np.where(terms.on_market, market_basis, "cost")
        )[reviewed].tolist()
        facts = (values[reviewed].tolist() for values in (submitted, price_cap, start_up_ok, no_load_ok))
        answers = [
            adjust(Composite(*parts), cap, start_up, no_load, basis, inputs.rules)
            for parts, cap, start_up, no_load, basis in zip(*facts, bases)
        ]
        adjusted[reviewed], branch[reviewed] = [offer for offer, _ in answers], [name for _, name in answers]
    return CompositeOffers(eligible, price_cap, submitted, adjusted, start_up_ok, no_load_ok, branch)
