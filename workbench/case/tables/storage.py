"""The columns that make a unit a store of energy."""

from collections.abc import Iterator

from workbench.case.case import Case
from workbench.case.checking import out_of_order, problem_at
from workbench.case.columns import Column
from workbench.case.problems import Problem
from workbench.case.profile_checks import Profiled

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


def _profiled_minimums(case: Case) -> Iterator[Problem]:
    profiled = Profiled(case, "units", "eco_min")
    for index in profiled.rows():
        if "storage_mwh" in case.rows("units")[index]:
            for breach in (*profiled.above((index, "eco_min"), 0), *profiled.above(0, (index, "eco_min"))):
                cause = f"in {breach.when}, storage needs an eco_min of 0, not {breach.first or breach.second:g}."
                yield breach.problem(case, cause)


CHECKS = (_storage, _profiled_minimums)
