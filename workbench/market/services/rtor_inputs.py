"""Feeds a case to the RTOR calculator, and its answer back to the case's intervals."""

import numpy as np

from solver.arrays import Floats
from workbench.case import Case, rules_of
from workbench.case.case import RTO
from workbench.case.clock import markets_of
from workbench.market.horizon import Horizon
from workbench.market.services.zones import stated_requirements
from workbench.rules.rtor import ON_PEAK_HOUR, AdditionalUnit, Rtor, calculate_rtor


def additional_units(case: Case) -> list[AdditionalUnit]:
    return [
        AdditionalUnit(
            row["name"],
            row.get("eco_min", 0.0),
            row["eco_max"],
            row.get("ramp_rate"),
            row["additionally_scheduled"] == "before_day_ahead",
            row.get("called_at_hour", 0.0),
        )
        for row in sorted(case.rows("units"), key=lambda row: row["name"])
        if "additionally_scheduled" in row
    ]


def rtor_of(case: Case) -> Rtor | None:
    """The calculator's answer once every unit has been called, or None without a peak forecast."""
    if not case.setting("peak_load_forecast_mw"):
        return None
    return _calculate(case, np.inf, max(_primary_by_period(Horizon(case, markets_of(case)[-1]))))


def rtor_timeline(case: Case) -> list[tuple[float, float]]:
    """Each clock hour at which RTOR is set or raised, with the MW from then on."""
    return _timeline(Horizon(case, markets_of(case)[-1])) if case.setting("peak_load_forecast_mw") else []


def rtor_by_interval(horizon: Horizon) -> Floats:
    hours, mw = np.array(_timeline(horizon)).T
    return mw[np.searchsorted(hours, horizon.clock_hours + 1e-9) - 1]


def _timeline(horizon: Horizon) -> list[tuple[float, float]]:
    off_peak, on_peak = _primary_by_period(horizon)
    hours = sorted({0.0, float(ON_PEAK_HOUR), *(unit.called_at_hour for unit in additional_units(horizon.case))})
    return [(at, _calculate(horizon.case, at, off_peak if at < ON_PEAK_HOUR else on_peak).rtor_mw) for at in hours]


def _calculate(case: Case, hour: float, primary_mw: float) -> Rtor:
    called = [unit for unit in additional_units(case) if unit.called_at_hour <= hour]
    return calculate_rtor(
        case.setting("peak_load_forecast_mw"), case.setting("alerts"), called, primary_mw, rules_of(case)
    )


def _primary_by_period(horizon: Horizon) -> tuple[float, float]:
    """RTOR is set once for each period, so it builds on the period's highest primary requirement."""
    primary = np.zeros(horizon.count)
    for (zone, service), (_, mw) in stated_requirements(horizon).items():
        if (zone, service) == (RTO, "primary"):
            primary = mw
    early = horizon.clock_hours < ON_PEAK_HOUR
    off_peak, on_peak = (float((primary[period] if period.any() else primary).max()) for period in (early, ~early))
    return off_peak, on_peak
