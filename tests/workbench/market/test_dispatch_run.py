import pytest
from pytest import approx

from tests.cases import cleared, turbine, unit, value

PAIR = [unit("A", 100, 20), unit("B", 100, 30)]


def dispatch(results, table, column, **where):
    return results[table].where(run="dispatch", **where).cells(column)


@pytest.mark.parametrize(("load", "price"), [(0, 20), (99.999, 20), (100, 30), (199.999, 30), (200, 30), (212, 3700)])
def test_the_next_mw_sets_the_price_unless_only_a_shortage_could_supply_it(load, price):
    assert cleared(PAIR, load)["lmps"].cells("lmp") == [price, price]


def test_unserved_and_surplus_energy_are_reported():
    short, long = cleared(PAIR, 212), cleared([unit("A", 100, 20, eco_min=50)], 38)
    assert dispatch(short, "totals", "unserved_mwh") == [1]
    assert dispatch(short, "lmps", "uncapped_lmp") == [100_000]
    assert "12.00 MW" in short.notices[0].text
    assert dispatch(long, "lmps", "lmp") == [-2000]
    assert "surplus" in long.notices[0].text


def test_a_load_that_can_neither_rise_nor_fall_takes_the_dearest_running_offer():
    assert dispatch(cleared([unit("A", 50, 20, eco_min=50)], 50), "lmps", "lmp") == [20]


def test_equal_offers_share_pro_rata():
    results = cleared([unit("A", 100, 20), unit("B", 300, 20), unit("C", 50, 5)], 250)
    assert dispatch(results, "schedules", "mw") == approx([50, 150, 50], abs=1e-5)


def test_sloped_offers_meet_at_equal_prices():
    # 10 + 0.1 a = 20 + 0.05 b, and a + b = 250.
    units = [unit("A", 200, [(0, 10), (200, 30)], sloped=True), unit("B", 200, [(0, 20), (200, 30)], sloped=True)]
    results = cleared(units, 250)
    assert dispatch(results, "schedules", "mw") == approx([150, 100], abs=1e-3)
    assert dispatch(results, "lmps", "lmp") == approx([25], abs=1e-4)
    assert dispatch(results, "totals", "production_cost") == approx([(150 * 17.5 + 100 * 22.5) / 12])


def test_negative_output_earns_its_price():
    results = cleared([unit("A", 100, 20), unit("Pump", -10, [(-10, 25)], eco_min=-40)], 30)
    assert dispatch(results, "schedules", "mw") == [70, -40]
    assert dispatch(results, "totals", "production_cost") == approx([(70 * 20 - 40 * 25) / 12])


def test_ramps_are_mw_a_minute():
    results = cleared([unit("A", 200, 20, ramp_rate=1, initial_mw=50), unit("B", 200, 50)], [62] * 3)
    assert dispatch(results, "schedules", "mw", unit="A") == [55, 60, 62]
    assert dispatch(results, "lmps", "lmp") == [50, 50, 20]


@pytest.mark.parametrize(("initial", "path"), [(20, [30, 40, 50]), (125, [115, 105, 100])])
def test_a_unit_outside_its_limits_moves_toward_them(initial, path):
    units = [unit("A", 100, 10, eco_min=50, ramp_rate=2, initial_mw=initial), unit("B", 200, 50)]
    assert dispatch(cleared(units, [150] * 3), "schedules", "mw", unit="A") == path


@pytest.mark.parametrize(("rival", "starts"), [(79, 0), (81, 1)])
def test_a_start_is_weighed_over_the_minimum_run(rival, starts):
    # 100 MW from the turbine cost 50 + 500/100 + 1250/100/0.5 = $80/MWh.
    units = [unit("A", 200, rival), turbine(commitment="economic", start_up_cost=1250, min_run_min=30)]
    assert value(cleared(units, 150), "schedules", "commitment", run="dispatch", unit="CT") == starts


def test_a_started_unit_keeps_its_minimum_times():
    units = [unit("A", 100, 20), unit("B", 100, 900), turbine(commitment="economic", min_run_min=12, min_down_min=10)]
    units[2] |= {"start_up_cost": 0}
    results = cleared(units, [190, 60, 60, 60, 60, 190])
    assert dispatch(results, "schedules", "commitment", unit="CT") == [1, 1, 1, 0, 0, 1]
    # One interval is too short a rest, so it stays on for the second peak.
    assert dispatch(cleared(units, [190, 60, 60, 60, 190]), "schedules", "commitment", unit="CT") == [1] * 5


def test_real_time_cannot_start_a_slow_unit():
    results = cleared([unit("A", 100, 20), turbine(commitment="economic", start_up_min=121)], 150)
    assert value(results, "system", "unserved_mw", run="dispatch") == 50


@pytest.mark.parametrize(
    ("load", "offer", "mw", "price"), [(90, 5, 0, 20), (120, 2500, 20, 2500), (120, 5000, 20, 3700)]
)
def test_emergency_energy_is_the_last_resort_and_may_pass_the_offer_cap(load, offer, mw, price):
    results = cleared([unit("A", 100, 20), unit("Help", 50, offer, type="emergency")], load)
    assert value(results, "schedules", "mw", run="dispatch", unit="Help") == mw
    assert value(results, "lmps", "lmp", run="pricing") == price


def test_load_mw_scales_the_peak():
    assert dispatch(cleared(PAIR, [50, 100], {"load_mw": 150}), "system", "load_mw") == [75, 150]
