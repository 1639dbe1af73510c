"""The branches of tariff section 2.4, in words."""

import re

from workbench.rules.rule_sets import Rules

_BRANCHES = {
    "(b)(iii)(1)": "Start-up and no-load are verified, so both count.",
    "(b)(iii)(2)": "Start-up is verified and counts. No-load is not, and can only lift the offer to {floor}.",
    "(b)(iii)(3)": "No-load is verified and counts. Start-up is not, and can only lift the offer to {floor}.",
    "(b)(iii)(4)": "Neither no-load nor start-up is verified, so they can only lift the offer to {floor}.",
    "(c)(i)": "It is above its cost-based offer, so no-load and start-up can only lift it to {floor}.",
    "(c)(ii)": "A market-based offer is verified against the cost-based one.",
    "(e)(i)": "Start-up and no-load are verified, but are cut to fit under {cap}, start-up first.",
    "(e)(ii)": "No-load is not verified and is left out. Start-up counts, within the {cap} cap.",
    "(e)(iii)": "Start-up is not verified and is left out. No-load counts, within the {cap} cap.",
    "(e)(iv)": "Neither no-load nor start-up is verified, so both are left out.",
    "(e)(v)": "The verified parts come to less than {floor}, so no-load and then start-up fill it to that.",
    "(f)(i)": "The shutdown cost is verified, and counts.",
    "(f)(ii)": "The shutdown cost is not verified, and can only lift the offer to {floor}.",
    "(f)(iii)": "The shutdown cost is verified, but is cut to fit under {cap}.",
}
_NAMED = re.compile("|".join(map(re.escape, _BRANCHES)))


def branch_in_words(branch: str, rules: Rules) -> str:
    """A sentence for each step that the branch names."""
    text = " ".join(_BRANCHES[step] for step in _NAMED.findall(branch))
    floor = min(rules.verification_threshold, rules.offer_cap)
    return text.format(floor=f"${floor:,g}", cap=f"${rules.offer_cap:,g}")
