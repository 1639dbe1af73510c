"""What can be varied in a case, in words, and the values worth trying first."""

from contextlib import suppress
from math import floor, log10

from ui.session.scenarios import SCENARIO_TABLES
from ui.widgets.column_model import heading
from ui.widgets.text import words
from workbench.case import RULE_PARAMETERS, SETTINGS, TABLES, Case, Column
from workbench.case.addresses import row_names
from workbench.case.changes import column_of, split_key
from workbench.case.settings import ALL_SETTINGS
from workbench.studies.compare.differences import Inputs

_SETTINGS = {"settings": SETTINGS, "rule_parameters": RULE_PARAMETERS}
_BLANK_RANGE = (0.0, 100.0, 10.0)


def groups(case: Case) -> dict[str, str]:
    """Offers are found under their unit."""
    hidden = (*SCENARIO_TABLES, "units", "offers", "offer_points", "profiles")
    names = ["units", *_SETTINGS, *(name for name in TABLES if case.rows(name) and name not in hidden)]
    return {name: words(name) for name in names}


def rows_in(case: Case, group: str) -> list[str]:
    return row_names(group, case.rows(group)) if group in TABLES else []


def keys_of(case: Case, group: str, row: str) -> dict[str, str]:
    """KEYs, with their captions."""
    if group in _SETTINGS:
        return {name: heading(column) for name, column in _SETTINGS[group].items() if name not in ("title", "notes")}
    if not row:
        return {}
    own = {f"{group}.{row}.{column.name}": heading(column) for column in _values_in(group)}
    return _offer_keys(case, row) | own if group == "units" else own


def _values_in(table: str) -> list[Column]:
    return [column for column in TABLES[table].columns if column.name not in TABLES[table].key]


def _offer_keys(case: Case, unit: str) -> dict[str, str]:
    names = row_names("offer_points", [row for row in case.rows("offer_points") if str(row.get("unit")) == unit])
    points = [name.rsplit("/", 2)[1:] for name in names]
    schedules = dict.fromkeys(schedule for schedule, _ in points)
    keys: dict[str, str] = {}
    for schedule in schedules:
        which = f", {schedule} offer" if len(schedules) > 1 else ""
        keys |= {f"offers.{unit}/{schedule}.{c.name}": heading(c) + which for c in _values_in("offers")}
        for number in sorted(int(number) for owner, number in points if owner == schedule):
            for column in (c for c in TABLES["offer_points"].columns if c.kind == "number"):
                keys[f"offer_points.{unit}/{schedule}/{number}.{column.name}"] = (
                    f"Offer point {number}: {heading(column)}{which}"
                )
    return keys


def dearest_to_start(case: Case) -> str:
    """A unit to begin with: a turbine if there is one."""
    kinds = dict(zip(case.column("units", "name"), case.column("units", "type")))
    costs = [
        (kinds.get(row.get("unit")) == "combustion_turbine", row["start_up_cost"], str(row.get("unit")))
        for row in case.rows("offers")
        if isinstance(row.get("start_up_cost"), int | float)
    ]
    return max(costs)[2] if costs else ""


def key_title(key: str) -> str:
    """
    >>> key_title("offers.CT/cost.start_up_cost")
    'CT: Start-up cost ($)'
    """
    name = "" if key in ALL_SETTINGS else split_key(key)[1].removesuffix("/cost")
    return f"{name}: {heading(column_of(key))}".removeprefix(": ")


def current_value(case: Case, key: str) -> object:
    with suppress(LookupError, ValueError):
        value = column_of(key).read(Inputs(case)[key])
        if key == "load_mw" and value is None:
            return sum(float(mw or 0) for mw in case.column("loads", "mw"))
        return value
    return None


def first_range(column: Column, now: object) -> tuple[float, float, float]:
    """From, to and step, in round numbers: costs from nothing to double, and MW a fifth either way."""
    if not isinstance(now, int | float) or now <= 0:
        return (0.0, column.maximum, column.maximum / 10) if column.maximum else _BLANK_RANGE
    reach = now * (0.2 if column.unit == "MW" else 1)
    power = 10.0 ** floor(log10(reach / 5))
    step = power * max(size for size in (1, 2, 5) if size * power <= reach / 5 * 1.0001)
    step = max(step, 1) if column.kind == "integer" else step
    first, last = (step * round(end / step) for end in (now - reach, now + reach))
    first = max(first, step if column.positive else column.minimum or 0)
    return first, last if column.maximum is None else min(last, column.maximum), step
