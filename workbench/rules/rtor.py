"""The RTOR calculator of PJM's 2014 slides: the trigger, and the DASR and RTOR requirements."""

from collections.abc import Sequence
from dataclasses import dataclass

from workbench.rules.rule_sets import Rules
from workbench.rules.thresholds import reaches

ON_PEAK_HOUR = 5  # RTOR is set at 23:00 for the hours before this one, and at 04:00 for the rest


@dataclass(frozen=True)
class AdditionalUnit:
    """A unit scheduled outside the market. Without a ramp rate it ramps freely."""

    name: str
    eco_min: float
    eco_max: float
    ramp_rate: float | None = None
    before_day_ahead: bool = True
    called_at_hour: float = 0

    def reserve_mw(self, rules: Rules) -> float:
        """Its minimum plus thirty minutes of ramp, within its maximum."""
        if self.ramp_rate is None:
            return self.eco_max
        return min(self.eco_max, self.eco_min + rules.secondary_response_min * self.ramp_rate)


@dataclass(frozen=True)
class Rtor:
    triggered: bool
    reason: str
    threshold_mw: float
    additional_eco_min_mw: float
    additional_reserve_mw: float
    primary_mw: float
    dasr_base_mw: float
    dasr_mw: float
    rtor_mw: float


def calculate_rtor(
    peak_mw: float, alerts: Sequence[str], units: Sequence[AdditionalUnit], primary_mw: float, rules: Rules
) -> Rtor:
    """The requirements once all of `units` have been called.

    >>> units = [AdditionalUnit("A", 500, 1000, 10), AdditionalUnit("D", 300, 400, 5)]
    >>> rtor = calculate_rtor(160_000, [], units, 2063, Rules())
    >>> rtor.triggered, round(rtor.dasr_mw), rtor.rtor_mw
    (True, 11232, 3263)
    """
    threshold = rules.rtor_trigger_share * peak_mw
    eco_min = sum(unit.eco_min for unit in units)
    reserve = sum(unit.reserve_mw(rules) for unit in units)
    day_ahead_reserve = sum(unit.reserve_mw(rules) for unit in units if unit.before_day_ahead)
    base = (rules.load_forecast_error + rules.forced_outage_rate) * peak_mw
    enough = reaches(eco_min, threshold)
    triggered = bool(alerts) or enough
    # DASR is fixed by noon the day before, and so knows only of the units scheduled by then.
    raises_dasr = bool(alerts) or reaches(sum(unit.eco_min for unit in units if unit.before_day_ahead), threshold)
    reason = f"{eco_min:,.0f} MW of additional eco_min {'reaches' if enough else 'is under'} {threshold:,.0f} MW."
    if alerts:
        reason = f"An alert is in force: {', '.join(alerts).replace('_', ' ')}."
    return Rtor(
        triggered,
        reason,
        threshold,
        eco_min,
        reserve,
        primary_mw,
        dasr_base_mw=base,
        dasr_mw=base + day_ahead_reserve if raises_dasr else base,
        rtor_mw=primary_mw + reserve if triggered else 0.0,
    )
