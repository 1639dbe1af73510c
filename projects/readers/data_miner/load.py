"""Metered load as loads with profiles."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from projects.readers.data_miner.records import Record, span
from workbench.case import Case, CaseError, Row
from workbench.case.case import RTO
from workbench.case.clock import EASTERN
from workbench.case.validation import readable

Series = dict[str, list[float]]


def with_load(case: Case, records: Sequence[Record], hours: Sequence[datetime]) -> Case:
    """Load is never added to load: a case that has some keeps its own rows, and these follow the file."""
    areas, notices = _areas(records, hours)
    loads, notice = _assigned(readable(case), areas)
    rows = case.rows("loads") or [{"name": name} for name in loads]
    profiles = [row for row in case.rows("profiles") if not (_is_demand(row) and row.get("name") in loads)]
    profiles += [{"table": "loads", "name": name, "column": "mw", "values": values} for name, values in loads.items()]
    if case.setting("load_mw") is not None:
        notices.append("The load_mw setting still scales the loads. Clear it to use the metered MW.")
    rows = [row | {"mw": max(loads[row["name"]])} if row.get("name") in loads else row for row in rows]
    tables = case.tables | {"loads": rows, "profiles": profiles}
    return replace(case, tables=tables, notices=(*case.notices, notice, *notices))


def _is_demand(profile: Row) -> bool:
    return (profile.get("table"), profile.get("column")) == ("loads", "mw")


def _areas(records: Sequence[Record], hours: Sequence[datetime]) -> tuple[Series, list[str]]:
    wanted = set(hours)
    metered: dict[str, dict[datetime, float]] = defaultdict(dict)
    for record in records:
        if record.at in wanted:
            is_total = RTO in (record.text("zone").upper(), record.text("load_area").upper())
            area = RTO if is_total else record.text("load_area") or record.required_text("zone")
            mw = record.required_number("mw")
            if (earlier := metered[area].setdefault(record.at, mw)) != mw:
                raise record.fault(f"{area} has {mw:.10g} MW, but an earlier row gives {earlier:.10g} for that hour.")
    if not metered:
        raise CaseError(f"The metered load has none of the case's hours. {span(records)} Set start within that.")
    total = metered.pop(RTO, {}) if len(metered) > 1 else {}
    for area, by_hour in metered.items():
        if missing := wanted - by_hour.keys():
            when = f"{min(missing).astimezone(EASTERN):%Y-%m-%d %H:%M %Z}"
            raise CaseError(f"The metered load of {area} has no row for {when}. {span(records)}")
    notices = []
    if total:
        share = sum(by_hour[at] for by_hour in metered.values() for at in total) / (sum(total.values()) or 1)
        notices.append(f"The RTO total rows are left out, so as not to count twice. The areas add up to {share:.1%}.")
    return {area: [by_hour[hour] for hour in hours] for area, by_hour in metered.items()}, notices


def _assigned(case: Case, areas: Series) -> tuple[Series, str]:
    """The MW of each load that changes, and a notice of how they were chosen."""
    if not case.rows("loads"):
        return areas, f"Each metered area is a load with a profile: {', '.join(areas)}."
    peaks = {row["name"]: row.get("mw", 0.0) for row in case.rows("loads") if "name" in row}
    if named := {name: values for name, values in areas.items() if name in peaks}:
        rest = ", ".join(name for name in areas if name not in named)
        notice = f"Loads named for a metered area take its MW: {', '.join(named)}."
        return named, notice + (f" Left out, with no load of their name: {rest}." if rest else "")
    for row in filter(_is_demand, case.rows("profiles")):
        if row.get("name") in peaks:
            peaks[row["name"]] = max((mw for mw in row.get("values", ()) if isinstance(mw, float)), default=0.0)
    total = [sum(values) for values in zip(*areas.values())]
    if (highest := max(total)) <= 0:
        raise CaseError("The metered load is never above 0 MW, so it has no shape to follow.")
    return {name: [round(peak * mw / highest, 6) for mw in total] for name, peak in peaks.items()}, (
        "No load is named for a metered area, so each keeps its peak and follows the shape of the metered total. "
        f"To use the metered MW, set load_mw to {highest:.10g}."
    )
