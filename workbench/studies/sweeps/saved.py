"""The sweeps that a case keeps in its `sweeps` table."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.case import Case, CaseError, Row
from workbench.studies.sweeps.variations import Variation, parse_variation

_PAIRS = (("key", "values"), ("second_key", "second_values"))


def sweep_names(case: Case) -> list[str]:
    return list(dict.fromkeys(str(name) for name in case.column("sweeps", "name") if name))


def saved_sweep(case: Case, name: str) -> tuple[str, list[Variation]]:
    """Its scenario, or "" for the base case, and what it varies. Raises `CaseError`."""
    row = next((row for row in case.rows("sweeps") if str(row.get("name")) == name), None)
    if row is None:
        known = f"The sweeps are: {'; '.join(names)}." if (names := sweep_names(case)) else "This case has none."
        raise CaseError(f"There is no saved sweep {name!r}. {known}")
    try:
        varied = [parse_variation(str(row[key]), str(row.get(values, ""))) for key, values in _PAIRS if key in row]
    except CaseError as error:
        raise CaseError(f"sweep {name!r}, {error}") from None
    return str(row.get("scenario") or ""), varied


def with_sweep(case: Case, name: str, scenario: str, variations: Sequence[Variation]) -> Case:
    """It takes the place of any that has the same name."""
    new: Row = {"name": name} | ({"scenario": scenario} if scenario else {})
    for (key, values), variation in zip(_PAIRS, variations):
        new |= {key: variation.key, values: variation.text or ",".join(map(str, variation.changes))}
    rows = [new if str(row.get("name")) == name else row for row in case.rows("sweeps")]
    return replace(case, tables=case.tables | {"sweeps": rows if new in rows else [*rows, new]})


def without_sweep(case: Case, name: str) -> Case:
    rows = [row for row in case.rows("sweeps") if str(row.get("name")) != name]
    return replace(case, tables=case.tables | {"sweeps": rows})
