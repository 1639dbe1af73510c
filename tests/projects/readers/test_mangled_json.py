"""Mangled JSON cases and pglib-uc benchmarks are read or refused, and never crash a reader."""

import json
import random
from contextlib import suppress

import pytest

from projects import load_case
from tests.projects.readers.test_pglib_uc import COAL
from workbench.case import CaseError

BENCHMARK = {
    "time_periods": 2,
    "demand": [70, 100],
    "reserves": [5, 8],
    "thermal_generators": {"Coal": COAL},
    "renewable_generators": {"Wind": {"power_output_minimum": [0, 2], "power_output_maximum": [10, 20]}},
}
ODD = (None, True, -1, 0, 0.5, 1e308, 10**400, "", "x", "\ud800", [], {}, [[]], [None], [{}], {"mw": "x"})


@pytest.fixture(params=["case", "benchmark"])
def text(request):
    return json.dumps(BENCHMARK if request.param == "benchmark" else load_case("five-bus").to_dict())


def refused(path, data):
    path.write_bytes(data)
    with suppress(CaseError):
        load_case(path)
        return False
    return True


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def test_mangled_values(tmp_path, text):
    chance, refusals = random.Random(1), 0
    for _ in range(500):
        data = json.loads(text)
        parent, key = chance.choice(list(places(data)))
        if chance.random() < 0.15:
            del parent[key]
        else:
            parent[key] = chance.choice(ODD)
        refusals += refused(tmp_path / "case.json", json.dumps(data).encode())
    assert 0 < refusals < 500


def test_mangled_bytes(tmp_path, text):
    chance, refusals, data = random.Random(2), 0, text.encode()
    for _ in range(200):
        at = chance.randrange(len(data))
        refusals += refused(tmp_path / "case.json", data[:at] + chance.randbytes(1) + data[at + chance.randrange(9) :])
    assert refusals > 100
