import json

import pytest

from projects import load_case, read_case
from projects.examples import EXAMPLES
from workbench.case import CaseError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_json_in_any_ordinary_encoding(tmp_path, encoding):
    case = load_case("five-bus", {"title": "Café"})
    path = tmp_path / "CASE.JSON"
    path.write_text(json.dumps(case.to_dict(), ensure_ascii=False), encoding=encoding)
    loaded = load_case(path)
    assert loaded.to_dict() == case.to_dict()
    assert ("was read as cp1252" in "".join(loaded.notices)) == (encoding == "cp1252")


def test_json_may_have_a_code_fence_and_its_numbers_as_text(tmp_path):
    (tmp_path / "a.json").write_text('```json\n{"format": "1", "loads": [{"name": "City", "mw": "5"}]}\n```\n')
    assert read_case(tmp_path / "a.json").column("loads", "name") == ["City"]


def test_changes_follow_the_scenario():
    assert load_case("fast-start", scenario="Light load").column("loads", "mw") == [480]
    assert load_case("fast-start", {"loads.City.mw": "450"}, "Light load").column("loads", "mw") == [450]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ('{\n"units": [}', "line 2"),
        ('{"units": [],\n}', "comma"),
        ('// mine\n{"units": []}', "line 1.*no comments"),
        ("[1]", "not a case"),
        ('{"format": 99}', "99 is newer"),
        ('{"format": "one"}', "format must be"),
        ('{"units": {}}', "units: must be a list"),
        ('{"units": [3]}', "units, row 1"),
        ('{"settings": []}', "settings: must be an object"),
        ('{"setings": {}}', "Did you mean 'settings'"),
        ('{"units": [{"name": "A", "eco_max": 1, "eco_max": 2}]}', "'eco_max' is given twice in the row of 'A'"),
        ('{"units": [{"name": "A", "eco_max": NaN}]}', r"\(A\), eco_max: NaN"),
        pytest.param("[" * 100_000, "nested|not JSON", id="nested"),
        pytest.param("\0\1", "not a text file", id="binary"),
    ],
)
def test_bad_json_is_refused_with_the_cause(tmp_path, text, cause):
    (tmp_path / "a.json").write_text(text)
    with pytest.raises(CaseError, match=cause):
        load_case(tmp_path / "a.json")


def test_sources_that_cannot_be_read(tmp_path):
    (tmp_path / "a.doc").touch()
    for source, cause in [
        ("five-buss", "Did you mean 'five-bus'"),
        (tmp_path / "a.doc", r"\.json"),
        ("a\0", "no file"),
    ]:
        with pytest.raises(CaseError, match=cause):
            read_case(source)


@pytest.mark.parametrize("example", EXAMPLES.values(), ids=EXAMPLES)
def test_every_example_and_scenario_is_valid_and_explained(example):
    case = load_case(example.name)
    assert case.setting("title") and case.setting("notes")
    for scenario in case.rows("scenarios"):
        assert scenario["notes"]
        assert load_case(example.name, scenario=scenario["name"]) != case
