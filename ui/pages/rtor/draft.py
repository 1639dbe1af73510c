"""What has been entered in the calculator, as changes to the case."""

from collections.abc import Mapping
from typing import Any

from ui.session.rows import with_rows
from ui.session.scenarios import with_changes
from workbench.case import Case, Row, apply_changes
from workbench.case.addresses import RowFinder
from workbench.case.case import RTO

_BASES = {"real_time": "rtor", "day_ahead": "dasr"}
_TABLE = "reserve_requirements"


def applied(base: Case, scenario: str, changes: Mapping[str, Any]) -> Case:
    """The base case with the calculator's inputs, and with requirements that follow the calculator.

    A scenario can hold changed cells but not new rows, so it takes the inputs and the base case takes the rows.
    """
    if not scenario:
        return _with_requirements(apply_changes(base, changes))
    return _with_requirements(with_changes(base, scenario, changes))


def follows_calculator(case: Case) -> bool:
    bases = {_market(row): row.get("basis") for row in case.rows(_TABLE) if _is_thirty_minute(row)}
    cleared = [market for market in _BASES if case.setting("market") in (market, "operating_day")]
    return all(bases.get(market, bases.get("both")) == _BASES[market] for market in cleared)


def has_thirty_minute_requirement(case: Case) -> bool:
    return any(map(_is_thirty_minute, case.rows(_TABLE)))


def _with_requirements(case: Case) -> Case:
    """Replaces the RTO's thirty-minute requirement, keeping its penalty factor."""
    if follows_calculator(case):
        return case
    rows = case.rows(_TABLE)
    old = {_market(row): row for row in rows if _is_thirty_minute(row)}
    new = [
        {name: cell for name, cell in old.get(market, old.get("both", {})).items() if name != "mw"}
        | {"service": "thirty_minute", "basis": basis, "market": market}
        for market, basis in _BASES.items()
    ]
    finder = RowFinder(_TABLE, rows)
    profiles = [
        profile
        for profile in case.rows("profiles")
        if profile.get("table") != _TABLE or not _is_thirty_minute(rows[finder.find(str(profile["name"]))])
    ]
    return with_rows(case, reserve_requirements=[r for r in rows if not _is_thirty_minute(r)] + new, profiles=profiles)


def _is_thirty_minute(row: Row) -> bool:
    return row.get("service") == "thirty_minute" and (row.get("zone") or RTO) == RTO


def _market(row: Row) -> str:
    return row.get("market") or "both"
