"""The calculator's arithmetic, written out a line at a time."""

from ui.widgets.text import megawatts
from workbench.rules.rtor import Rtor
from workbench.rules.rule_sets import Rules


def working(rtor: Rtor, peak_mw: float, rules: Rules) -> dict[str, str]:
    peak, base = megawatts(peak_mw), megawatts(rtor.dasr_base_mw)
    errors = f"{_percent(rules.load_forecast_error)} forecast error + {_percent(rules.forced_outage_rate)} outages"
    lines = {
        "Threshold": f"{_percent(rules.rtor_trigger_share)} × {peak} = {megawatts(rtor.threshold_mw)}",
        "Trigger": rtor.reason.replace("eco_min", "eco min"),
        "Base DASR": f"({errors}) × {peak} = {base}",
        "DASR": f"Not triggered, so it stays at {base}",
        "RTOR": "Not triggered, so 0 MW",
    }
    if rtor.triggered:
        early, added = megawatts(rtor.dasr_mw - rtor.dasr_base_mw), megawatts(rtor.additional_reserve_mw)
        lines["DASR"] = f"{base} + {early} scheduled before day ahead = {megawatts(rtor.dasr_mw)}"
        lines["RTOR"] = f"{megawatts(rtor.primary_mw)} primary + {added} additional = {megawatts(rtor.rtor_mw)}"
    return lines


def _percent(share: float) -> str:
    return f"{100 * share:.6g}%"
