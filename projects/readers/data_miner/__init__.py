"""Reads exports of PJM's Data Miner: energy offers, metered load and published LMPs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Any

from projects.failures import explaining_failure
from projects.readers.data_miner.feeds import LMPS, LOAD, OFFERS, recognises
from projects.readers.data_miner.fleet import fleet, is_daily
from projects.readers.data_miner.lmps import with_lmps
from projects.readers.data_miner.load import with_load
from projects.readers.data_miner.records import Record, read_records, span
from projects.readers.tables.files import Grid, grids_of
from projects.readers.tables.mapping import table_named
from workbench.case import Case, CaseError, Row, find_problems
from workbench.case.clock import EASTERN, interval_count, interval_starts, markets_of, start_of
from workbench.case.validation import readable

__all__ = ["add_file", "build_case", "days_held", "holds_exports", "recognises"]

HORIZON = ("market", "start", "intervals")
HOUR = timedelta(hours=1)
Feeds = dict[str, list[Record]]


def holds_exports(grids: Sequence[Grid]) -> bool:
    """Beside a table named for units, exports are not looked for: that is a case of the user's own."""
    if len(grids) > 1 and any(table_named(grid.name) == "units" and not recognises(grid) for grid in grids):
        return False
    return any(map(recognises, grids))


def days_held(grids: Sequence[Grid]) -> list[date]:
    """The Eastern days, in order, that have offers, and load too if there is any. Raises `CaseError`."""
    feeds, _ = _feeds(grids)
    days = {feed: {at.astimezone(EASTERN).date() for at in {row.at for row in rows}} for feed, rows in feeds.items()}
    offered = days.get(OFFERS, set())
    return sorted(offered & days.get(LOAD, offered))


def build_case(grids: Sequence[Grid], settings: Mapping[str, Any]) -> Case:
    """One day of the offers, with any load and LMPs. `settings` may name its `start`, `intervals` and `market`."""
    feeds, notices = _feeds(grids)
    if OFFERS not in feeds:
        raise CaseError(
            f"{grids[0].place} holds Data Miner's {' and '.join(feeds)}, but a case needs units. Put it in a folder "
            "with an export of energy offers, or add it to a project: File > Add Load or LMPs, or import --add."
        )
    horizon = _horizon(feeds, settings)
    case = fleet(feeds[OFFERS], _hours(Case(horizon)))
    if LOAD not in feeds:
        notices.append("Offers come with no load. Add a file of metered load, or set load_mw.")
    title = f"Data Miner offers of {start_of(Case(horizon)):%Y-%m-%d}"
    return _added(Case({"title": title} | horizon, case.tables, (*case.notices, *notices)), feeds)


def add_file(case: Case, path: Path) -> Case:
    """The case with the load and LMPs of a file or folder, for its own hours. Its notices are only the new ones."""
    with explaining_failure(path, "read"):
        feeds, notices = _feeds(grids_of(path))
    if LOAD not in feeds and LMPS not in feeds:
        raise CaseError(f"{path.name} holds energy offers, which make a case of their own. Import it instead.")
    if OFFERS in feeds:
        notices.append("The energy offers are left out: only load and LMPs are added to a project.")
    return _added(replace(case, notices=tuple(notices)), feeds)


def _feeds(grids: Sequence[Grid]) -> tuple[Feeds, list[str]]:
    feeds: Feeds = defaultdict(list)
    notices = []
    for grid in grids:
        if read := read_records(grid):
            feed, records = read
            feeds[feed] += records
        else:
            notices.append(f"Left out: {grid.place}, which is not a Data Miner export.")
    if not feeds:
        raise CaseError(
            "This is not a Data Miner export. Metered load has the columns datetime_beginning_utc, load_area and mw; "
            "LMPs have datetime_beginning_utc, pnode_name, and total_lmp_da or total_lmp_rt."
        )
    return dict(feeds), notices


def _added(case: Case, feeds: Feeds) -> Case:
    hours = _hours(_checked(case.settings))
    if LOAD in feeds:
        case = with_load(case, feeds[LOAD], hours)
    return with_lmps(case, feeds[LMPS], hours) if LMPS in feeds else case


def _horizon(feeds: Feeds, settings: Mapping[str, Any]) -> Row:
    """By default from the first hour that offers and load share, to the end of that day or of the data."""
    offered = {record.at for record in feeds[OFFERS]}
    first, end = min(offered), max(offered) + HOUR
    if is_daily(feeds[OFFERS]):
        end = _next_midnight(max(offered))
    if metered := {record.at for record in feeds.get(LOAD, ())}:
        first, end = max(first, min(metered)), min(end, max(metered) + HOUR)
        if first >= end:
            raise CaseError(f"The offers and the load share no hour. {span(feeds[OFFERS])} {span(feeds[LOAD])}")
    asked = _checked(settings).settings
    horizon = {"market": "day_ahead", "start": _start_setting(first)} | asked
    start = start_of(Case(horizon)).astimezone(UTC)
    if not first <= start < end:
        spans = " ".join(span(feeds[feed]) for feed in (OFFERS, LOAD) if feed in feeds)
        raise CaseError(f"start {horizon['start']} is outside the data. {spans}")
    hours = (min(end, _next_midnight(start)) - start) // HOUR
    if "intervals" not in asked and 0 < hours < interval_count(Case(horizon), "day_ahead"):
        horizon["intervals"] = hours
    return _checked(horizon).settings


def _checked(settings: Mapping[str, Any]) -> Case:
    """A case of the horizon's settings alone."""
    case = Case({name: settings[name] for name in HORIZON if name in settings})
    if problems := [problem for problem in find_problems(case) if problem.table == "settings"]:
        raise CaseError(problems)
    return readable(case)


def _hours(case: Case) -> list[datetime]:
    return [start.astimezone(UTC).replace(minute=0) for start in interval_starts(case, markets_of(case)[0])]


def _next_midnight(at: datetime) -> datetime:
    return (at.astimezone(EASTERN).replace(hour=0, minute=0) + timedelta(days=1)).astimezone(UTC)


def _start_setting(at: datetime) -> str:
    """Only the second pass of autumn's repeated hour needs its offset."""
    eastern = at.astimezone(EASTERN)
    return (eastern if eastern.fold else eastern.replace(tzinfo=None)).isoformat(timespec="minutes")
