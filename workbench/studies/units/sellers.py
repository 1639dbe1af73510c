"""Whose units are asked about. This needs no results, so a wrong name is refused before anything is solved."""

from workbench.case import Case, CaseError
from workbench.case.problems import suggest


def _owners(case: Case) -> dict[str, str]:
    return {row["name"]: str(row.get("participant", row["name"])) for row in case.rows("units")}


def companies(case: Case) -> list[str]:
    """The participants that have units."""
    return sorted(set(_owners(case).values()), key=lambda name: (name.casefold(), name))


def check_seller(case: Case, company: str, unit: str) -> None:
    """Either may be blank."""
    owners = _owners(case)
    if company and company not in owners.values():
        hint = suggest(company, companies(case)) or " A unit's company is its participant."
        raise CaseError(f"No unit belongs to a company {company!r}.{hint}")
    if unit and unit not in owners:
        raise CaseError(f"There is no unit {unit!r}.{suggest(unit, list(owners))}")
    if unit and company and owners[unit] != company:
        raise CaseError(f"Unit {unit!r} belongs to {owners[unit]!r}, not to {company!r}.")
