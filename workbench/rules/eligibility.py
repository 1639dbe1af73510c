"""Which units are Eligible Fast-Start Resources (2.2A)."""

from workbench.case import Row
from workbench.case.tables.units import FAST_START_TYPES
from workbench.rules.rule_sets import Rules
from workbench.rules.thresholds import exceeds

ELIGIBLE = "A committed fast-start resource within the one-hour tests, 2.2A(d)."
SELF_SCHEDULED = "Self-scheduled, 2.2A(d)(iii)(a)."
NOT_COMMITTED = "Not committed by the dispatch run, 2.2."
NO_OUTPUT = "No eco_max to spread its costs over, 2.4(b)."

_EXCLUSIONS = {
    "hydro_optimized": "Pumped storage scheduled by the hydro optimizer, 2.2A(d)(iii)(b).",
    "pseudo_tied": "Pseudo-tied without giving PJM all its output, 2.2A(d)(iii)(c).",
    "dynamically_scheduled": "Dynamically scheduled, 2.2A(d)(iii)(d).",
    "local_protection": "Run for local protection, so it cannot set price, 2.4(g).",
}


def why_never_eligible(unit: Row, rules: Rules) -> str:
    """What rules a unit out however it is committed, or nothing.

    >>> why_never_eligible({"type": "diesel", "min_run_min": 61}, Rules())
    'Its minimum run time, 61 min, is over 60, 2.2A(d).'
    >>> why_never_eligible({"type": "combined_cycle", "fast_start": True}, Rules())
    ''
    """
    kind = unit.get("type", "other")
    if unit.get("fast_start") is False:
        return "It has lost its fast-start status, 2.2A(c)."
    if kind not in FAST_START_TYPES and not unit.get("fast_start"):
        return f"Its type, {kind}, is not a fast-start type, and it has no approval, 2.2A(a)."
    lead_name, lead = "notification time", unit.get("notification_min", 0)
    run_name, run = "minimum down time", unit.get("min_down_min", 0)
    if kind != "load_response":
        lead_name, lead = "notification plus start-up time", lead + unit.get("start_up_min", 0)
        run_name, run = "minimum run time", unit.get("min_run_min", 0)
    for name, minutes, most in (
        (lead_name, lead, rules.fast_start_lead_min),
        (run_name, run, rules.fast_start_run_min),
    ):
        if exceeds(minutes, most):
            return f"Its {name}, {minutes:g} min, is over {most:g}, 2.2A(d)."
    return next((reason for flag, reason in _EXCLUSIONS.items() if unit.get(flag)), "")
