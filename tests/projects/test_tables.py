import random
from contextlib import suppress

import pytest

from projects import load_case
from workbench.case import CaseError

FLEET = "Fleet\n\nUnit;Type;Pmax;Min Run (h);Price;Notes\nMühle;CT;1.200;0,5;(25,50);old\nTotal;;1.200;;;\n"


def load(folder, data):
    (folder / "fleet.csv").write_bytes(data)
    return load_case(folder / "fleet.csv", {"load_mw": 1})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_table_as_it_was_typed(tmp_path, encoding):
    case = load(tmp_path, FLEET.encode(encoding))
    assert case.rows("units") == [{"name": "Mühle", "type": "combustion_turbine", "eco_max": 1200, "min_run_min": 30}]
    assert case.rows("offer_points") == [{"unit": "Mühle", "mw": 1200, "price": -25.5}]
    assert "'Notes'" in " ".join(case.notices)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('Unit,Pmax,Price\nA,"1,200",20', "line 2, Pmax: '1,200' is ambiguous"),
        ("Unit,Pmax (h),Price\nA,1,20", "eco_max is in MW"),
        ("Fleet\n\nUnit,Pmax,Price\nA,lots,20", "'lots' is not a number. See fleet.csv, line 4"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(tmp_path, text, cause):
    with pytest.raises(CaseError, match=cause):
        load(tmp_path, text.encode())


def test_a_mangled_table_gives_a_case_or_a_refusal(tmp_path):
    draw = random.Random(7)
    for _ in range(300):
        data = bytearray(FLEET.encode())
        for _ in range(3):
            data[draw.randrange(len(data))] = draw.choice(b'\0\n\r\t ",;.%$(-e19\xff')
        with suppress(CaseError):
            assert load(tmp_path, data).valid
