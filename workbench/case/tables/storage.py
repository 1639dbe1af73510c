"""The columns that make a unit a store of energy."""

from collections.abc import Iterator

from workbench.case.case import Case
from workbench.case.checking import out_of_order, problem_at
from workbench.case.columns import Column
from workbench.case.problems import Problem

COLUMNS = (
    Column("storage_mwh", "number", "Energy that it can store, as delivered.", "MWh", positive=True),
    Column("charge_mw", "number", "Fastest charging. Blank: eco_max.", "MW", minimum=0),
    Column("round_trip_efficiency", "number", "MWh out for each MWh in.", default=1.0, positive=True, maximum=1),
    Column("initial_mwh", "number", "Stored before interval 1. Blank: half full.", "MWh", minimum=0),
)


def _storage(case: Case) -> Iterator[Problem]:
    yield from out_of_order(case, "units", "initial_mwh", "storage_mwh")
    for index, row in enumerate(case.rows("units")):
        if "storage_mwh" in row and row.get("eco_min"):
            cause = f"storage needs an eco_min of 0, not {row['eco_min']:g}. Charging is charge_mw."
            yield problem_at("units", index, row, cause, "eco_min", "storage_mwh")
        if "storage_mwh" not in row and (given := [name for name in ("charge_mw", "initial_mwh") if row.get(name)]):
            yield problem_at("units", index, row, "it stores nothing without storage_mwh.", *given, "storage_mwh")


CHECKS = (_storage,)
