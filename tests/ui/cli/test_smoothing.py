import json

import pytest

from tests.cases import make_case, unit


def test_solve_smooths_the_loads(command, tmp_path):
    case = make_case([unit("A", 400, 20)], [100, 112, 124], {"market": "operating_day"})
    (path := tmp_path / "day.json").write_text(json.dumps(case.to_dict()))
    system = json.loads(command("solve", path, "--smooth-loads", "--json").out)["system"]
    loads = [row["load_mw"] for row in system if (row["market"], row["run"]) == ("real_time", "pricing")]
    assert loads[12:15] == pytest.approx([106.5, 107.5, 108.5])


def test_nothing_to_smooth_is_refused(command):
    run = command("solve", "fast-start", "--smooth-loads")
    assert run.status == 2 and "nothing to smooth" in run.err
