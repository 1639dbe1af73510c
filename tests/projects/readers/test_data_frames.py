from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from projects import case_from_pandas, load_case
from tests.cases import value
from workbench import CaseError, clear


def fleet(**columns):
    return pd.DataFrame({"name": ["Coal", "Gas"], "eco_max": [100, 50], "price": [20, 35]} | columns)


def refusal(settings=None, **tables):
    with pytest.raises(CaseError) as raised:
        case_from_pandas({"load_mw": 120} if settings is None else settings, **tables)
    return str(raised.value)


@pytest.mark.parametrize("example", ["fast-start", "five-bus"])
def test_a_case_survives_the_trip(example):
    case = load_case(example)
    frames = {table: pd.DataFrame(rows) for table, rows in case.tables.items()}
    assert case_from_pandas(case.settings, **frames) == case
    assert case_from_pandas(case.settings, **{t: frame.convert_dtypes() for t, frame in frames.items()}) == case


@pytest.mark.parametrize("units", [fleet(), fleet().set_index("name"), fleet().set_index("name", drop=False)])
def test_one_table_of_units_clears_and_is_left_as_it_was(units):
    before = units.copy()
    results = clear(case_from_pandas({"load_mw": np.int64(120)}, units=units))
    assert value(results, "lmps", "lmp", run="pricing") == pytest.approx(35)
    pd.testing.assert_frame_equal(units, before)


def test_missing_cells_are_blank_and_numpy_cells_are_plain():
    units = fleet(
        eco_min=pd.array([10, pd.NA], "Int64"),
        ramp_rate=np.array([0.1, np.nan], np.float32),
        fast_start=pd.array([False, pd.NA], "boolean"),
        type=pd.Categorical(["steam", None]),
        min_run_min=[Decimal("7.5"), pd.NaT],
    )
    case = case_from_pandas(pd.Series({"load_mw": 120, "start": pd.Timestamp("2026-07-01 14:00")}), units=units)
    coal = {"eco_min": 10, "ramp_rate": 0.1, "fast_start": False, "type": "steam", "min_run_min": 7.5}
    assert case.rows("units") == [{"name": "Coal", "eco_max": 100} | coal, {"name": "Gas", "eco_max": 50}]
    assert {type(cell) for cell in case.rows("units")[0].values()} == {str, float, bool}
    assert case.setting("start") == "2026-07-01T14:00"


def test_levels_of_an_index_are_columns():
    points = pd.DataFrame({"unit": ["Coal", "Coal", "Gas"], "mw": [60, 100, 50], "price": [20, 25, 35]})
    case = case_from_pandas(
        {"load_mw": 80}, units=fleet().drop(columns="price"), offer_points=points.set_index(["unit", "mw"])
    )
    assert value(clear(case), "lmps", "lmp", run="pricing") == pytest.approx(25)


def with_profile(values):
    profiles = pd.DataFrame([{"table": "loads", "name": "City", "column": "mw", "values": values}])
    return {"units": fleet(), "loads": pd.DataFrame({"name": ["City"], "mw": [80]}), "profiles": profiles}


@pytest.mark.parametrize("kind", [list, np.array, pd.Series])
def test_a_profile_is_a_series_in_a_cell(kind):
    results = clear(case_from_pandas({"intervals": 2}, **with_profile(kind([80, 120]))))
    assert results["lmps"].where(run="pricing")["lmp"] == pytest.approx([20, 35])


def test_a_gap_in_a_profile_is_refused():
    assert "at interval 2, there is a gap" in refusal({"intervals": 2}, **with_profile(np.array([80, np.nan])))


@pytest.mark.parametrize(
    ("units", "message"),
    [
        (fleet(eco_max=[100, "lots"]), "units, row 2 (Gas), eco_max: 'lots' is not a number."),
        (fleet(eco_max=[100, np.inf]), "units, row 2 (Gas), eco_max: Infinity is not a finite"),
        (fleet(eco_max=[100, np.nan]), "units, row 2 (Gas), eco_max: a value is required."),
        (fleet(price=[20, "dear"]), "units, row 2 (Gas), price: 'dear' is not a number."),
        (fleet(min_run_min=pd.to_timedelta(["1h", None])), "units, row 1 (Coal), min_run_min: "),
        (fleet(ramp_rat=[1, 2]), "units, ramp_rat: there is no such column. Did you mean 'ramp_rate'?"),
        (fleet().set_index("name").rename_axis(None), "name that with rename_axis('name')"),
        (fleet().set_axis(["name", "price", "price"], axis=1), "units, price: it is given twice"),
        (fleet().set_axis(pd.Index(["A", "B"], name="name")), "units, name: it is given twice"),
        (fleet()["name"], "units: it must be a DataFrame, not Series."),
    ],
)
def test_bad_input_is_refused_by_place(units, message):
    assert message in refusal(units=units)


def test_tables_must_be_named_rightly():
    assert refusal(unit=fleet()) == "There is no table 'unit'. Did you mean 'units'?"
    assert "units=frame" in refusal(fleet())


def test_an_offer_given_in_two_places_is_refused():
    points = pd.DataFrame({"unit": ["Gas"], "mw": [25], "price": [10]})
    assert refusal(units=fleet(), offer_points=points).startswith("units, row 2 (Gas), price: offer_points has")
