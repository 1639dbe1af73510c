import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from tests.cases import line, make_case, unit
from workbench import CaseError, clear, explain_price, explain_unit, sweep
from workbench.results import RESULT_TABLES, ResultTable

ROOT = Path(__file__).parents[3]
CASE = make_case([unit("Coal", 100, 20), unit("Gas", 50, 35)], 120)


def test_the_manuals_example():
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/notebook.md").read_text(encoding="utf-8"), re.DOTALL)
    exec(code, names := {})
    assert names["lmps"]["lmp"].tolist() == pytest.approx([35])
    assert names["why"].price == pytest.approx(35)
    assert names["points"]["pricing_lmp"].tolist() == pytest.approx([20, 35, 48])
    # Gas sells 50 MW for five minutes at its cost plus the markup, until CT undercuts it.
    assert names["offers"]["Gas_true_profit"] * 12 == pytest.approx([0, 250, 500, 0], abs=0.1)
    assert names["offers"].where(best=True)["units.Gas.markup"].tolist() == [10]
    assert "Best offer: Gas's true profit is $41.67 at 10." in repr(names["offers"])


def test_every_table_becomes_a_frame_of_its_own():
    results = clear(CASE)
    for name, table in RESULT_TABLES.items():
        frame = results[name].to_pandas()
        assert (list(frame.columns), len(frame)) == (list(table.by_name), len(results[name]))
    frame = results["schedules"].to_pandas()
    frame.loc[:, ["mw", "interval"]] = 0
    assert results["schedules"].where(run="dispatch", interval=1)["mw"] == pytest.approx([100, 20])


def test_what_a_row_leaves_blank_is_missing_in_a_frame():
    columns = {"interval": [1, 2, 3], "lmp": [1, np.nan, np.inf], "bus": ["A", None, "C"]}
    frame = ResultTable.from_columns("lmps", columns).to_pandas()
    assert frame[["lmp", "bus"]].isna().to_numpy().tolist() == [[False, False], [True, True], [True, False]]


def test_without_pandas_the_rest_works_and_the_message_says_what_to_do():
    script = """
import sys
import projects, workbench
assert not {"pandas", "cvxpy", "numpy"} & sys.modules.keys()
sys.modules["pandas"] = None
lmps = workbench.clear(projects.load_case("fast-start"))["lmps"]
lmps._repr_html_()
for call in (lmps.to_pandas, projects.case_from_pandas):
    try:
        call()
    except ImportError as error:
        print(error)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    advice = "needs pandas, which is not installed. Install it with: pip install pandas"
    assert done.stdout.splitlines() == [f"to_pandas() {advice}", f"case_from_pandas() {advice}"]


def test_a_price_is_explained_at_the_dearest_bus_unless_one_is_named():
    units = [unit("Coal", 100, 20, bus="1"), unit("Gas", 50, 35, bus="2")]
    case = make_case(units, {"2": 60}, lines=[line("1", "2", limit_mw=40)])
    dearest = explain_price(case, interval=np.int64(1))
    assert (dearest.question.place, dearest.price) == ("2", pytest.approx(35))
    assert repr(explain_price(case, 1)).startswith("LMP at 1 (real_time, interval 1, pricing run): 20.00 $/MWh")
    assert explain_price(case, product="synchronized").question.place == "RTO"


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"bus": "Sistem"}, "Did you mean 'System'"),
        ({"bus": "System", "product": "secondary"}, "not both"),
        ({"zone": "RTO"}, "needs a product"),
        ({"market": "day_ahead"}, "no market 'day_ahead'"),
        ({"interval": 0}, "no interval 0"),
        ({"interval": 1.5}, "whole number"),
    ],
)
def test_a_bad_question_is_refused(asked, message):
    with pytest.raises(CaseError, match=message):
        explain_price(CASE, **asked)


@pytest.mark.parametrize("values", [[80, 120], np.array([80.0, 120.0]), range(80, 121, 40), "80:120:40"])
def test_a_sweep_takes_any_series_of_values(values):
    table = sweep(CASE, {"loads.Load.mw": values})
    assert table["loads.Load.mw"].tolist() == [80, 120]
    assert table["pricing_lmp"] == pytest.approx([20, 35])


def test_two_keys_on_every_core():
    steps = []
    vary = {"loads.Load.mw": [80, 120], "units.Coal.eco_max": [75, 100]}
    table = sweep(CASE, vary, parallel=True, progress=lambda share, step: steps.append(share))
    assert table["Coal_mwh"] * 12 == pytest.approx([75, 80, 75, 100])
    assert steps == [0.25, 0.5, 0.75, 1]


def test_a_refused_point_has_a_reason_and_no_figures():
    refused, cleared = sweep(CASE, {"units.Gas.ramp_rate": [-1, 100]}).rows()
    assert (refused["status"], refused["pricing_lmp"], cleared["status"]) == ("refused", None, "optimal")
    assert "ramp_rate" in refused["reason"]


@pytest.mark.parametrize(
    ("vary", "market", "message"),
    [
        ({}, "", "one or two keys"),
        ("load_mw=1,2", "", "as a dict"),
        ({"units.Oil.eco_max": [1]}, "", "Oil"),
        ({"load_mw": []}, "", "load_mw: a value is missing"),
        ({"load_mw": [100, np.nan]}, "", "'nan' is not a number"),
        ({"load_mw": ["1,200"]}, "", "holds a comma"),
        ({"load_mw": range(10**9)}, "", "at most 10,000"),
        ({"load_mw": [100]}, "day_ahead", "no market 'day_ahead'"),
        ({"units.Gas.ramp_rate": [-1, -2]}, "", "Every point was refused"),
    ],
)
def test_a_bad_sweep_is_refused(vary, market, message):
    with pytest.raises(CaseError, match=message):
        sweep(CASE, vary, market=market)


def test_a_unit_is_explained():
    why = explain_unit(CASE, "Gas", interval=np.int64(1))
    assert repr(why) == f"Gas (real_time, interval 1): {why.reason}\n{why.sentence}"
    assert "$35" in why.sentence
    with pytest.raises(CaseError, match="Did you mean 'Gas'"):
        explain_unit(CASE, "gas")


def test_both_ways_of_running_give_the_same_table():
    vary = {"units.*.eco_max": ["*1", "*2"]}
    here, on_cores = (sweep(CASE, vary, parallel=parallel) for parallel in (False, True))
    assert here.rows() == on_cores.rows()
    assert here["true_profit_of_varied_units"] * 12 == pytest.approx([100 * (35 - 20), 0], abs=0.1)


def test_a_key_that_can_have_no_effect_warns():
    with pytest.warns(UserWarning, match="fuel_price"):
        sweep(CASE, {"units.Gas.fuel_price": [3, 4]})
