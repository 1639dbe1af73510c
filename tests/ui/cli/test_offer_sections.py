def lines(command, *arguments):
    return [" ".join(line.split()) for line in command("solve", *arguments).out.splitlines()]


def test_the_summary_names_each_branch_and_the_failed_screen(command):
    summary = lines(command, "caps")
    assert "Extreme 2.4(e)(i) 2,300.00 1,700.00 100.00 200.00 2,000.00" in summary
    assert "Unproven 2.4(b)(iii)(4) 1,200.00 700.00 100.00 200.00 1,000.00" in summary
    assert "Screened segment 3 screen 1,600.00 1,410.00" in summary


def test_several_intervals_give_one_row_a_unit(command):
    summary = lines(command, "caps", "--set", "intervals=3")
    assert [line for line in summary if "(e)(i)" in line] == [
        "Extreme 2.4(e)(i) 2,300.00 1,700.00 100.00 200.00 2,000.00 1"
    ]


def test_the_summary_shows_the_pivotal_supplier_test_and_the_cap_level(command):
    summary = lines(command, "mitigation")
    assert f"Tie Coastal fails 130.0 120.0 {120 / 130:.2f}" in summary
    assert f"Tie Campus passes 130.0 30.0 {150 / 130:.2f}" in summary
    assert any(line.startswith("Harbor cost") for line in summary)
    assert any(line.startswith("Mill") and line.endswith("40.00 60.00") for line in summary)


def test_an_ordinary_case_has_none_of_these_sections(command):
    summary = command("solve", "fast-start").out
    assert "Peaker" in summary
    assert not any(title in summary for title in ("reviewed", "screens", "pivotal", "Cap levels"))
