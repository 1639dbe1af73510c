"""What each unit's output cost as offered, and what it was worth. All are $, T x G."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.arrays import Bools, Floats, Ints
from workbench.market.offers.book import Offers
from workbench.market.pricing.run import capped_curves
from workbench.settlement.offers import OfferPair, offer_used


@dataclass(frozen=True, eq=False)
class Account:
    running: Floats  # no-load and energy, less anything above the caps that has not been approved
    start_up: Floats
    value: Floats
    over_caps: Floats  # 3.2.3(r), approved or not
    offer: Ints  # a place in `OFFERS`

    @property
    def shortfall(self) -> Floats:
        return self.running + self.start_up - self.value

    def only(self, counted: Bools, starts: Bools) -> Self:
        """With nothing in the other intervals."""
        running, value, over_caps, offer = (
            each * counted for each in (self.running, self.value, self.over_caps, self.offer)
        )
        return replace(
            self, running=running, start_up=self.start_up * starts, value=value, over_caps=over_caps, offer=offer
        )


@dataclass(frozen=True, eq=False)
class Costing:
    """Prices output on an offer."""

    price_cap: Floats  # by interval and unit
    approved: Bools  # by unit: whether costs above that cap are paid, 3.2.3(r)
    hours: float

    def running(self, offers: Offers, on: Bools, mw: Floats) -> tuple[Floats, Floats]:
        """The cost that counts, and the cost above the caps."""
        energy, capped = offers.curves.cost(mw), capped_curves(offers.curves, self.price_cap)
        over_caps = np.zeros(mw.shape) if capped is offers.curves else energy - capped.cost(mw)
        return (energy + offers.no_load * on - over_caps * ~self.approved) * self.hours, over_caps * self.hours

    def lesser(self, offers: OfferPair, on: Bools, mw: Floats, starts: Floats, value: Floats) -> Account:
        """The Total Operating Reserve Offer: the lesser of the Committed and the Final Offer, in each interval."""
        committed, over_committed = final, over_final = self.running(offers.final, on, mw)
        if offers.committed is not offers.final:
            committed, over_committed = self.running(offers.committed, on, mw)
        first, second = (each.start_up * starts for each in (offers.committed, offers.final))
        offer = offer_used(committed, final)
        return Account(
            np.minimum(committed, final),
            np.minimum(first, second),
            value,
            np.where(committed < final, over_committed, over_final),
            np.where(offer, offer, offer_used(first, second)),
        )


def elapsed_share(first: Ints, count: int, min_run: Floats) -> Floats:
    """Of a start-up cost, in a real-time case that ends inside the minimum run (our reading).

    >>> elapsed_share(np.array([0, 9]), 12, np.array([12.0, 12])).tolist()
    [1.0, 0.25]
    """
    return np.minimum((count - first) / min_run, 1)
