"""Holding a fast-start resource's composite offer to $1,000 and $2,000 (2.4(b)(iii) to (f), and 2.4A's twins)."""

from typing import Literal, NamedTuple

from workbench.rules.rule_sets import Rules
from workbench.rules.thresholds import exceeds

# "dear_market" is a market-based offer whose incremental part is above that of its cost-based offer.
Basis = Literal["cost", "market", "dear_market", "load_response"]

_UNDER_CAP = {(True, True): "1", (True, False): "2", (False, True): "3", (False, False): "4"}
_OVER_CAP = {(True, True): "i", (True, False): "ii", (False, True): "iii", (False, False): "iv"}


class Composite(NamedTuple):
    """$/MWh at eco_max."""

    incremental: float
    start_up: float
    no_load: float


def adjust(
    submitted: Composite, incremental_cap: float, start_up_ok: bool, no_load_ok: bool, basis: Basis, rules: Rules
) -> tuple[Composite, str]:
    """The offer as it may set price, and the branch of 2.4 that decided it (none, up to $1,000).

    Unverified parts go, and come back only as far as $1,000. What is left is cut to $2,000.

    >>> adjust(Composite(700, 400, 200), 2000, False, False, "cost", Rules())
    (Composite(incremental=700, start_up=100, no_load=200), '(b)(iii)(4)')
    """
    floor, cap = min(rules.verification_threshold, rules.offer_cap), rules.offer_cap
    incremental = min(submitted.incremental, incremental_cap, cap)
    bare = Composite(incremental, 0, min(submitted.no_load, 0))
    if not exceeds(sum(submitted), floor):
        return submitted._replace(incremental=incremental), ""
    if basis == "dear_market":
        start_up_ok = no_load_ok = False
    verified = Composite(
        incremental, submitted.start_up if start_up_ok else 0, submitted.no_load if no_load_ok else bare.no_load
    )
    verdicts = start_up_ok, no_load_ok

    # A market-based offer goes through (c) first, and reaches (e) only if that leaves it over the cap.
    over_cap = exceeds(sum(verified if basis in ("market", "dear_market") else submitted), cap)
    if not over_cap:
        offer, branch = _filled(verified, submitted, floor), f"(b)(iii)({_UNDER_CAP[verdicts]})"
    elif exceeds(floor, sum(verified)):
        offer, branch = _filled(bare, submitted, floor), "(e)(v)"
    else:
        offer, branch = _filled(bare, verified, cap), f"(e)({_OVER_CAP[verdicts]})"

    return offer, _cited(branch, basis, over_cap, start_up_ok, no_load_ok)


def _cited(cost_branch: str, basis: Basis, over_cap: bool, start_up_ok: bool, no_load_ok: bool) -> str:
    """The same arithmetic stands in another paragraph of 2.4 for each basis."""
    if basis == "cost":
        return cost_branch
    if basis == "dear_market":
        return "(c)(i)"
    if basis == "load_response":
        if not start_up_ok:
            return "(f)(ii)"
        return "(f)(iii)" if over_cap else "(f)(i)"
    dropped = ("" if no_load_ok else "(1)") + ("" if start_up_ok else "(2)")
    return f"(c)(ii){'(3)' if over_cap else dropped}, then {cost_branch}"


def _filled(offer: Composite, most: Composite, level: float) -> Composite:
    """The offer raised toward a level: first with no-load, then with start-up, each no further than in `most`."""
    no_load = min(most.no_load, offer.no_load + max(level - sum(offer), 0))
    start_up = min(most.start_up, max(level - offer.incremental - no_load, offer.start_up))
    return Composite(offer.incremental, start_up, no_load)
