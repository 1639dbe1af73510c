"""A factor is applied once."""

import json


def test_a_case_study_scales_once(command, tmp_path):
    target = tmp_path / "study.html"
    assert command("export", "fast-start", str(target), "--set", "offer_points.Peaker.price=*1.5").status == 0
    text = target.read_text("utf-8")
    assert "$90.00" in text  # 50 x 1.5 + 10 + 5
    assert "$127.50" not in text


def test_an_exported_scenario_does_not_scale_again(command, tmp_path):
    case = {
        "format": 1,
        "units": [{"name": "A", "eco_max": 100}],
        "offer_points": [{"unit": "A", "mw": 100, "price": 20}],
    }
    case |= {"loads": [{"name": "L", "mw": 50}], "scenarios": [{"name": "Up"}]}
    case["scenario_changes"] = [{"scenario": "Up", "key": "offer_points.A.price", "value": "*1.5"}]
    source, target = tmp_path / "case.json", tmp_path / "up.json"
    source.write_text(json.dumps(case))
    assert command("export", str(source), str(target), "--scenario", "Up").status == 0
    assert json.loads(command("solve", str(target), "--scenario", "Up", "--json").out)["lmps"][0]["lmp"] == 30


def test_a_factor_on_a_key_that_was_just_set_is_refused(command):
    run = command("solve", "fast-start", "--set", "loads.City.mw=400", "--set", "loads.City.mw=*1.2")
    assert (run.status, "twice" in run.err) == (2, True)
