from workbench.case import Case
from workbench.results import Results, ResultTable
from workbench.studies.extremes import dearest_bus, most_congested_interval


def results(*intervals):
    rows = [
        {"market": "real_time", "run": "pricing", "interval": interval, "bus": bus, "lmp": lmp}
        for interval, lmps in enumerate(intervals, 1)
        for bus, lmp in zip("ABC", lmps)
    ]
    return Results("optimal", [], {"lmps": ResultTable.from_rows("lmps", rows)})


def test_a_bus_without_a_price_is_not_dearer_than_a_negative_one():
    assert dearest_bus(Case(), results([None, -20, -5]), "real_time", 1) == "C"


def test_less_than_a_cent_does_not_make_a_bus_the_dearest():
    assert dearest_bus(Case(), results([30, 30 + 1e-9, 10]), "real_time", 1) == "A"


def test_the_most_congested_interval_has_the_widest_gap_and_there_may_be_none():
    assert most_congested_interval(results([90, 95, 90], [10, 30, None]), "real_time") == 2
    assert most_congested_interval(results([90, 90, 90], [10, 10, None]), "real_time") is None
