"""Rechecks results against their case. It shares no code with the model, so that one mistake cannot fool both."""

from workbench.audit import commitments, mitigation, network, replies, reserves, storage, units
from workbench.audit.run import Run
from workbench.case import Case, validate
from workbench.case.clock import markets_of
from workbench.case.costs.building import with_offers
from workbench.results import Results

__all__ = ["audit"]

_CHECKS = (
    *network.CHECKS,
    *units.CHECKS,
    *storage.CHECKS,
    *commitments.CHECKS,
    *mitigation.CHECKS,
    *reserves.CHECKS,
    *replies.CHECKS,
)


def audit(case: Case, results: Results) -> list[str]:
    """Every fault found in balance, flows, limits, ramps, reserves and prices. Empty if all is well."""
    case = with_offers(validate(case))
    found = []
    for market in markets_of(case):
        fell_back = results["intervals"].where(market=market)["fallback"]  # such an interval repeats the one before
        for name in ("dispatch", "pricing"):
            run = Run(case, results, market, name)
            found += [
                f"{market} {name} run, interval {interval + 1}: {fault}"
                for check in _CHECKS
                for interval, fault in check(run)
                if not fell_back[interval]
            ]
    return found
