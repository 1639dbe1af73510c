"""The level at which a mitigated offer is capped (6.4.2)."""

from collections.abc import Sequence

import numpy as np

from solver.arrays import Floats
from workbench.case import Row
from workbench.rules.rule_sets import Rules
from workbench.rules.thresholds import exceeds, reaches


def in_merit_lmp(mwh: Sequence[float], lmp: Sequence[float]) -> float:
    """6.4.2(a)(i): the LMP of the hours that it ran in merit, weighted by its energy.

    >>> in_merit_lmp([100, 300], [20, 40])
    35.0
    """
    return float(np.average(lmp, weights=mwh))


def cost_plus(cost: Floats, rules: Rules) -> Floats:
    """6.4.2(a)(ii): the lesser of 10% and $100 on top, up to $2,000. Above that, the cost alone.

    >>> cost_plus(np.array([50.0, 1500, 1950, 2300]), Rules()).tolist()
    [55.0, 1600.0, 2000.0, 2300.0]
    """
    adder = np.clip(rules.cost_plus_share * cost, 0, rules.cost_adder_cap)
    return np.maximum(cost, np.minimum(cost + adder, rules.offer_cap))


def mitigated_cap(cost: Floats, adder: float, rules: Rules) -> Floats:
    """6.4.2(a)(iii): the greater of 10% and the unit's adder on top.

    >>> mitigated_cap(np.array([50.0, 400]), 30, Rules()).tolist()
    [80.0, 440.0]
    """
    return cost + np.maximum(rules.cost_plus_share * cost, adder)


def mitigated_adder(facts: Row, market_above_cost: bool, rules: Rules) -> tuple[float | None, str]:
    """A Frequently Mitigated Unit's adder, or None if it does not qualify; and why (6.4.2(a)(iii), (b)).

    >>> mitigated_adder({"capped_share": 0.7, "net_revenue": 1, "avoidable_cost": 2}, True, Rules())
    (30, 'it was capped in 70% of its run hours')
    """
    share = facts["capped_share"]
    steps = (
        (rules.mitigated_high_share, rules.mitigated_high_adder),
        (rules.mitigated_middle_share, rules.mitigated_middle_adder),
        (rules.mitigated_low_share, rules.mitigated_low_adder),
    )
    adder = next((adder for least, adder in steps if reaches(share, least)), None)
    bars = {
        f"it was capped in only {100 * share:g}% of its run hours": adder is None,
        "its market-based offer is not above its cost": not market_above_cost,
        "its revenues cover its avoidable cost": reaches(facts["net_revenue"], facts["avoidable_cost"]),
        "it is in an FRR plan or paid under Part V": facts.get("frr_or_part_v"),
        "it is external or under another dispatch": facts.get("external"),
    }
    bar = next((reason for reason, applies in bars.items() if applies), "")
    return (None, bar) if bar else (adder, f"it was capped in {100 * share:g}% of its run hours")


def why_not_associated(facts: Row, same_bus: bool, own_offer: float, mitigated_offer: float) -> str:
    """What keeps a unit from sharing its neighbour's adder (6.4.2(c)). `mitigated_offer` includes that adder.

    >>> why_not_associated({"same_design": True}, True, 90, 80)
    "its average cost offer is above that unit's with the adder"
    """
    if not same_bus:
        return "it is at another bus, so its electric impact differs"
    if facts.get("substitute"):
        return ""
    if not facts.get("same_design"):
        return "it is neither of the same design and fuel nor a regular substitute"
    return "its average cost offer is above that unit's with the adder" if exceeds(own_offer, mitigated_offer) else ""
