"""Audits that no priced limit escaped the three-pivotal-supplier test."""

from workbench.audit.run import PRICE, Faults, Run


def limits_tested(run: Run) -> Faults:
    schedules = set(zip(run.case.column("offer_points", "unit"), run.case.column("offer_points", "schedule")))
    if not run.case.setting("mitigation") or len(schedules) == len({unit for unit, _ in schedules}):
        return
    tests = run.results["pivotal_tests"].where(market=run.market)
    tested = set(zip(tests.cells("interval"), tests.cells("constraint")))
    for row in run.results["constraints"].where(market=run.market, run=run.name).rows():
        if row["shadow_price"] > PRICE and (row["interval"], row["constraint"]) not in tested:
            yield row["interval"] - 1, f"{row['constraint']}: it has a price, but its suppliers were not tested."


CHECKS = (limits_tested,)
