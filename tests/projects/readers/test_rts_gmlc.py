"""The RTS-GMLC reader, on a made-up system in the same layout."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from projects import load_case
from tests.cases import value
from workbench import clear
from workbench.case import CaseError, rules_of
from workbench.rules.eligibility import why_never_eligible

TURBINE = {
    "GEN UID": "CT",
    "Bus ID": 1,
    "Unit Type": "CT",
    "Category": "Gas CT",
    "Fuel": "NG",
    "PMax MW": 100,
    "PMin MW": 40,
    "Min Down Time Hr": 1,
    "Min Up Time Hr": 0.5,
    "Ramp Rate MW/Min": 4,
    "Start Time Cold Hr": 6,
    "Start Time Warm Hr": 2,
    "Start Time Hot Hr": 0.25,
    "Start Heat Cold MBTU": 30,
    "Start Heat Warm MBTU": 20,
    "Start Heat Hot MBTU": 10,
    "Non Fuel Start Cost $": 7,
    "Fuel Price $/MMBTU": 3,
    "Output_pct_0": 0.4,
    "Output_pct_1": 0.7,
    "Output_pct_2": 1,
    "Output_pct_3": "NA",
    "HR_avg_0": 12000,
    "HR_incr_1": 8000,
    "HR_incr_2": 9000,
    "VOM": 1,
    "Pump Load MW": 20,
    "Storage Roundtrip Efficiency": 80,
}
GENERATORS = [TURBINE] + [
    TURBINE | {"GEN UID": kind, "Unit Type": kind, "Category": kind} for kind in ("WIND", "STORAGE", "SYNC_COND")
]
TABLES = {
    "gen": "\n".join(",".join(map(str, row)) for row in [TURBINE, *(row.values() for row in GENERATORS)]),
    "bus": "Bus ID,MW Load,Area,lat,lng\n1,10,1,30,-100\n2,30,1,31,-101",
    "branch": "UID,From Bus,To Bus,R,X,Cont Rating,LTE Rating,Tr Ratio\nL,1,2,0.01,0.1,500,600,0",
    "dc_branch": "UID,From Bus,To Bus,MW Load\nD,1,2,25",
    "storage": "GEN UID,Storage,Max Volume GWh,Initial Volume GWh,position\nSTORAGE,Head,0.08,0.02,head",
    "reserves": "Reserve Product,Requirement (MW),Eligible Regions,Eligible Device SubCategories\n"
    'Spin_Up_R1,5,1,"(Gas CT,WIND)"\nReg_Up,3,1,(Gas CT)\nReg_Down,4,1,(Gas CT)',
}
SERIES = [("1", "MW Load", "long"), ("WIND", "PMax MW", "long"), ("Reg_Up", "Requirement", "wide")]
DAYS = [date(2020, 10, 31) + timedelta(day) for day in range(3)]


@pytest.fixture
def folder(tmp_path):
    """Each series counts its periods from 0; the area's load is four times that."""
    source, series = tmp_path / "SourceData", tmp_path / "Series"
    source.mkdir()
    series.mkdir()
    pointers = ["Simulation,Object,Parameter,Data File"]
    for market, periods in (("DAY_AHEAD", 24), ("REAL_TIME", 288)):
        long, wide = ['"Year","Month","Day","Period","1","WIND"'], [f"Year,Month,Day,{_commas(range(periods))}"]
        for number, day in enumerate(DAYS):
            stamp, counts = f"{day.year},{day.month},{day.day}", range(number * periods, (number + 1) * periods)
            long += [f"{stamp},{count % periods + 1},{4 * count},{count}" for count in counts]
            wide.append(f"{stamp},{_commas(counts)}")
        (series / f"{market}_long.csv").write_text("\n".join(long) + "\n")
        (series / f"{market}_wide.csv").write_text("\n".join(wide))
        pointers += [f"{market},{name},{what},../SERIES/{market}_{shape}.csv" for name, what, shape in SERIES]
    for name, text in (TABLES | {"timeseries_pointers": "\n".join(pointers)}).items():
        (source / f"{name}.csv").write_text(text)
    return source


def _commas(numbers):
    return ",".join(map(str, numbers))


def values(case, name, market):
    (row,) = (row for row in case.rows("profiles") if (row["name"], row["market"]) == (name, market))
    return row["values"]


def test_the_first_day_is_the_default(folder):
    case = load_case(folder.parent)
    assert (case.setting("market"), case.setting("start")) == ("operating_day", "2020-10-31T00:00")
    assert values(case, "Load 2", "day_ahead") == [3 * hour for hour in range(24)]
    assert "synchronous condensers" in case.notices[0]


def test_a_long_day_takes_consecutive_hours(folder):
    case = load_case(folder, {"start": "2020-11-01T00:00"})
    for name in ("Load 1", "WIND", "regulation/RTO"):
        assert values(case, name, "day_ahead") == list(range(24, 24 + 25))
        assert values(case, name, "real_time") == list(range(288, 288 + 300))


def test_a_few_real_time_intervals(folder):
    case = load_case(folder, {"market": "real_time", "start": "2020-11-02T23:50", "intervals": "2"})
    assert values(case, "WIND", "real_time") == [3 * 288 - 2, 3 * 288 - 1]


def test_units_and_offers(folder):
    case = load_case(folder)
    turbine, wind, battery = case.rows("units")
    assert [turbine[name] for name in ("type", "start_up_min", "min_run_min")] == ["combustion_turbine", 10, 30]
    assert (wind["commitment"], wind.get("ramp_rate"), wind.get("reserve_limit_mw")) == ("committed", None, None)
    storage = ("storage_mwh", "initial_mwh", "charge_mw", "round_trip_efficiency", "reserve_limit_mw")
    assert [battery[name] for name in storage] == [80, 20, 20, 0.8, 0]
    (offer,) = case.rows("offers")
    assert [(point["mw"], point["price"]) for point in case.rows("offer_points")[:2]] == [(70, 25), (100, 28)]
    assert offer["no_load_cost"] + 40 * 25 == 40 * (12 * 3 + 1)
    assert [offer[name] for name in ("start_up_cost", "intermediate_start_cost", "cold_start_cost")] == [37, 67, 97]
    assert case.rows("regulation_offers") == [{"unit": "CT", "mw": 5 * 4}]


def test_start_times_select_the_cost_and_are_no_lead_time(folder):
    (folder / "gen.csv").write_text((folder / "gen.csv").read_text().replace(",6,2,0.25,", ",6,2,1.5,"))
    case = load_case(folder)
    turbine = case.rows("units")[0]
    assert [turbine[name] for name in ("start_up_min", "intermediate_after_min", "cold_after_min")] == [10, 120, 360]
    assert why_never_eligible(turbine, rules_of(case)) == ""
    assert any("10 minutes for turbines" in notice for notice in case.notices)


def test_an_idle_turbine_holds_its_minimum_as_ten_minute_reserve(folder):
    case = load_case(folder, {"market": "real_time", "intervals": 1, "units.CT.commitment": "offline"})
    case = replace(case, tables=case.tables | {"reserve_requirements": [{"service": "primary", "mw": 500}]})
    case.tables["profiles"] = [row for row in case.rows("profiles") if row["table"] != "reserve_requirements"]
    assert value(clear(case), "schedules", "non_synchronized_mw", run="dispatch", unit="CT") == pytest.approx(40)


def test_the_requirements_have_no_extended_step(folder):
    results = clear(load_case(folder, {"market": "real_time", "intervals": 1}))
    assert value(results, "requirements", "extension_mw", run="dispatch", service="synchronized") == 0


def test_network_and_requirements(folder):
    case = load_case(folder)
    assert case.rows("buses")[0] == {"name": "1", "zone": "Area 1", "reserve_zone": "Area 1", "x": -100, "y": 30}
    assert (case.column("lines", "emergency_limit_mw"), case.column("dc_lines", "max_mw")) == ([600], [25])
    assert case.rows("reserve_requirements") == [
        {"service": "synchronized", "zone": "Area 1", "mw": 5},
        {"service": "regulation", "zone": "RTO", "mw": 4},
    ]


@pytest.mark.parametrize("changes", [{"start": "2020-10-30"}, {"start": "2020-11-03"}, {"intervals": 73}])
def test_a_horizon_outside_the_data_is_refused(folder, changes):
    with pytest.raises(CaseError, match="runs from 2020-10-31 to 2020-11-02"):
        load_case(folder, changes)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("branch.csv", "0.1", "x", "branch.csv, line 2, X: 'x' is not a number"),
        ("gen.csv", "PMin MW", "Least", "gen.csv, line 2: PMin MW is missing"),
        ("timeseries_pointers.csv", "wide", "gone", "line 4: there is no file"),
        ("../Series/DAY_AHEAD_long.csv", "2020,10,31,2,4,1\n", "", "2020-10-31: the day has 23 periods"),
        ("../Series/REAL_TIME_long.csv", "WIND", "Gust", "has no column 'WIND'"),
    ],
)
def test_faults_are_placed(folder, file, old, new, message):
    (folder / file).write_text((folder / file).read_text().replace(old, new))
    with pytest.raises(CaseError, match=message):
        load_case(folder)


def test_another_folder_is_refused(tmp_path):
    with pytest.raises(CaseError, match="not an RTS-GMLC folder"):
        load_case(tmp_path)
