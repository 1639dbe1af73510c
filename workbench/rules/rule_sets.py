"""The three rule sets. Every number can be overridden by a setting of the same name."""

from dataclasses import dataclass, field, replace
from typing import Any


def _parameter(default: Any, unit: str, source: str, text: str) -> Any:
    """`source` is a tariff section, "slides", "our reading", "second-hand" or "unconfirmed"."""
    return field(default=default, metadata={"unit": unit, "help": f"{text} [{source}]"})


@dataclass(frozen=True)
class Rules:
    """A rule set. The defaults are those of `pjm-2022`."""

    pricing: str = "fast_start"

    offer_cap: float = _parameter(2000, "$/MWh", "2.4(d)", "Highest offer that sets price.")
    verification_threshold: float = _parameter(1000, "$/MWh", "6.4.3", "Offers above this must be verified.")
    fuel_margin: float = _parameter(0.1, "of hub price", "6.4.3", "Added to the fuel price in the screens.")
    cost_adder_cap: float = _parameter(100, "$/MWh", "6.4.2(a)(ii)", "Most that the cost adder is worth.")
    cost_plus_share: float = _parameter(0.1, "of cost", "6.4.2(a)", "Adder in the cost-plus and mitigated caps.")
    mitigated_low_share: float = _parameter(0.6, "of hours", "6.4.2(a)(iii)", "Capped hours for the low adder.")
    mitigated_low_adder: float = _parameter(20, "$/MWh", "6.4.2(a)(iii)", "Low frequently mitigated adder.")
    mitigated_middle_share: float = _parameter(0.7, "of hours", "6.4.2(a)(iii)", "Capped hours for the middle adder.")
    mitigated_middle_adder: float = _parameter(30, "$/MWh", "6.4.2(a)(iii)", "Middle frequently mitigated adder.")
    mitigated_high_share: float = _parameter(0.8, "of hours", "6.4.2(a)(iii)", "Capped hours for the high adder.")
    mitigated_high_adder: float = _parameter(40, "$/MWh", "6.4.2(a)(iii)", "High frequently mitigated adder.")
    least_dfax: float = _parameter(0.03, "MW/MW", "6.4.1(f)(i)", "Least effect on a constraint that counts as help.")
    relevant_market_multiple: float = _parameter(1.5, "of cost", "6.4.1(f)(ii)", "Reach of the tested market.")

    synchronized_penalty: float = _parameter(850, "$/MWh", "3.2.3A(d)", "Synchronized reserve penalty factor.")
    primary_penalty: float = _parameter(850, "$/MWh", "3.2.3A.001(c)", "Primary reserve penalty factor.")
    thirty_minute_penalty: float = _parameter(
        850, "$/MWh", "slides; second-hand for pjm-2022", "Thirty-minute reserve penalty factor."
    )
    regulation_penalty: float = _parameter(1000, "$/MWh", "our reading", "Cost of being short of regulation.")
    synchronized_extension_mw: float = _parameter(190, "MW", "definitions", "Extended synchronized step.")
    primary_extension_mw: float = _parameter(190, "MW", "definitions", "Extended primary step.")
    thirty_minute_extension_mw: float = _parameter(190, "MW", "second-hand", "Extended thirty-minute step.")
    extension_penalty: float = _parameter(300, "$/MWh", "3.2.3A(d)", "Penalty factor of the extended steps.")
    synchronized_price_cap: float | None = _parameter(
        1700, "$/MWh", "3.2.3A(d)", "Cap on the synchronized price. In rtor-2014, the sum of its penalty factors."
    )
    non_synchronized_price_cap: float | None = _parameter(
        1275, "$/MWh", "3.2.3A.001(c); unconfirmed for pjm-2022", "Cap on the non-synchronized price, likewise."
    )
    secondary_price_cap: float | None = _parameter(
        850, "$/MWh", "slides; unconfirmed for pjm-2022", "Cap on the secondary price, likewise."
    )
    primary_response_min: float = _parameter(10, "min", "slides", "Response time of primary reserve.")
    secondary_response_min: float = _parameter(30, "min", "slides", "Response time of secondary reserve.")

    tiered_reserve: bool = _parameter(
        False, "", "3.2.3A(b)", "Synchronized reserve has two tiers, and only DASR settles day ahead."
    )
    tier_1_premium: float = _parameter(50, "$/MWh", "3.2.3A(c)", "Paid for Tier 1 response to an event.")
    days_between_reserve_events: float = _parameter(
        14, "days", "3.2.3A(j); unconfirmed", "Longest look back of a refund for a reserve shortfall."
    )
    dasr_load_response_share: float = _parameter(
        0.25, "of DASR", "3.2.3A.01(a)", "With tiered_reserve, the most that load response meets."
    )

    actions_short_thirty_minute: bool = _parameter(
        True, "", "2.5.1", "An emergency action adds the thirty-minute factor even without such a requirement."
    )
    regulation_cost_margin: float = _parameter(
        12, "$/MWh", "3.2.2(c)", "Allowed over cost in a capped regulation offer."
    )
    least_benefits_factor: float = _parameter(0.1, "", "3.2.2(j)", "Dynamic resources under this are not cleared.")

    transmission_penalty: float = _parameter(2000, "$/MWh", "second-hand", "Cost of overloading a line.")
    day_ahead_transmission_penalty: float = _parameter(
        30_000, "$/MWh", "second-hand", "Least overload cost in the day-ahead dispatch run."
    )
    unserved_energy_penalty: float = _parameter(100_000, "$/MWh", "our reading", "Cost of unserved or surplus energy.")

    fast_start_lead_min: float = _parameter(60, "min", "2.2A", "Longest lead time of a fast-start resource.")
    fast_start_run_min: float = _parameter(60, "min", "2.2A", "Longest minimum run time of a fast-start resource.")
    real_time_lead_min: float = _parameter(
        120, "min", "our reading", "How far real time looks ahead, and so the longest lead time that it will start."
    )
    look_ahead_every_min: float = _parameter(15, "min", "our reading", "Longest wait between two look-aheads.")
    day_ahead_posted_hour: float = _parameter(
        13.5, "h", "second-hand", "Clock hour, the day before, at which day-ahead results are posted."
    )
    storage_reserve_min: float = _parameter(30, "min", "our reading", "Time for which a store must sustain reserve.")
    storage_regulation_min: float = _parameter(
        15, "min", "our reading", "Energy that a regulating store needs each way."
    )

    dispatch_look_ahead_min: float = _parameter(5, "min", "our reading", "Time that a unit has to reach its basepoint.")
    following_share: float = _parameter(0.1, "of dispatch", "3.2.3(o)", "Most off dispatch that still follows it.")
    ramp_limited_share: float = _parameter(0.05, "of dispatch", "3.2.3(o)", "The same, from the ramp-limited MW.")
    far_off_dispatch_share: float = _parameter(0.2, "of dispatch", "3.2.3(o)", "Beyond it, LMP desired MW applies.")
    limit_change_share: float = _parameter(0.05, "of limit", "3.2.3(o)", "Allowed narrowing of a day-ahead limit.")
    limit_change_mw: float = _parameter(5, "MW", "3.2.3(o)", "Narrowing of a day-ahead limit that is always allowed.")
    least_deviation_mwh: float = _parameter(5, "MWh", "3.2.3(o)", "A generator's hour under this is not assessed.")
    load_response_band: float = _parameter(0.2, "of dispatch", "3.2.3(o-1)", "Load response follows within this.")
    in_merit_intervals: float = _parameter(4, "", "3.2.3(p)(ii)", "In merit in an hour, to charge a run to deviations.")
    regional_constraint_kv: float = _parameter(345, "kV", "3.2.3(q)(i)", "Highest constraint that a region pays for.")

    rtor_trigger_share: float = _parameter(0.005, "of peak", "slides", "Additional eco_min that triggers RTOR.")
    load_forecast_error: float = _parameter(0.0211, "of peak", "slides", "Base DASR for load forecast error.")
    forced_outage_rate: float = _parameter(0.0416, "of peak", "slides", "Base DASR for forced outages.")


_FILING = Rules(
    thirty_minute_penalty=300,
    thirty_minute_extension_mw=0,
    actions_short_thirty_minute=False,
    tiered_reserve=True,
    non_synchronized_price_cap=850,
    secondary_price_cap=300,
)

RULE_SETS = {
    "pjm-2022": Rules(),
    "fast-start-2021": _FILING,
    "rtor-2014": replace(
        _FILING,
        pricing="dispatch",
        offer_cap=1000,
        synchronized_extension_mw=0,
        primary_extension_mw=0,
        synchronized_price_cap=None,
        non_synchronized_price_cap=None,
        secondary_price_cap=None,
    ),
}
