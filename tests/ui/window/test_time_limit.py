from tests.cases import make_case, turbine, unit
from tests.ui.driving import lmp, story


def test_a_solver_that_runs_out_of_time_leaves_the_window_working(launch, qtbot):
    window = launch(in_line=False)
    session, units = window.session, [unit("Coal", 450, 20), turbine(commitment="economic")]
    try:
        session.open(make_case(units, [400 + 5 * n for n in range(24)], {"market": "day_ahead", "time_limit_s": 1e-9}))
        qtbot.waitUntil(lambda: bool(session.failure), timeout=60_000)
        assert "time_limit_s" in session.failure
        assert session.revise(story(), "Start again")
        qtbot.waitUntil(lambda: session.results is not None, timeout=60_000)
        assert lmp(window) == 65
    finally:
        session.shut_down()
