"""The result tables about offers."""

import numpy as np

from workbench.market.fleet import Status
from workbench.market.outcome import MarketOutcome
from workbench.results.frames import by_interval, words
from workbench.results.table import ResultTable
from workbench.rules import eligibility
from workbench.rules.composite_offer import Composite


def composite_offers(outcome: MarketOutcome) -> ResultTable:
    fleet, offers = outcome.inputs.fleet, outcome.composite
    tests = [offers.eligible, outcome.dispatch.on < 0.5, outcome.terms.status == Status.SELF_SCHEDULED]
    reasons = [eligibility.ELIGIBLE, eligibility.NOT_COMMITTED, eligibility.SELF_SCHEDULED, eligibility.NO_OUTPUT]
    reason = np.where(fleet.fast_start, words(np.select(tests, [0, 1, 2], 3), reasons), fleet.never_eligible)
    values = {"eligible": offers.eligible, "reason": reason, "composite": offers.adjusted.sum(axis=-1)}
    values |= {part: offers.adjusted[..., index] for index, part in enumerate(Composite._fields)}
    return by_interval("composite_offers", {"market": outcome.market}, len(reason), {"unit": fleet.names}, values)


TABLES = (composite_offers,)
