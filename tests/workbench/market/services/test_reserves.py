import pytest
from pytest import approx

from tests.cases import cleared, line, unit, value

RULES_2014 = {"rules": "rtor-2014"}
SLIDE_UNITS = [
    unit(name, 500, price, eco_min=100, reserve_limit_mw=limit)
    for name, price, limit in zip("ABCDEFG", (10, 20, 30, 50, 55, 70, 80), (20, 40, 60, 70, 30, 25, 40))
]


def need(**services):
    return [{"service": service, "mw": mw} for service, mw in services.items()]


def prices(results, zone="RTO"):
    return results["reserve_prices"].where(run="pricing", zone=zone).cells("price")


@pytest.mark.parametrize(
    ("load", "lmp", "price", "opportunity_costs"),
    [(2600, 55, 5, [0, 0, 0, 5, 0, 0, 0]), (3300, 80, 30, [0, 0, 0, 30, 25, 10, 0])],
)
def test_the_2014_slides(load, lmp, price, opportunity_costs):
    results = cleared(SLIDE_UNITS, load, RULES_2014, reserve_requirements=need(thirty_minute=100))
    schedules = results["schedules"].where(run="dispatch")
    assert value(results, "lmps", "lmp", run="pricing") == lmp
    assert prices(results) == [price] * 3
    assert (schedules["synchronized_mw"] + schedules["secondary_mw"]).tolist() == [0, 0, 0, 5, 30, 25, 40]
    assert schedules.cells("opportunity_cost") == opportunity_costs


@pytest.mark.parametrize(
    ("rules", "requirements", "expected", "lmp"),
    [
        ("rtor-2014", (50, 60, 200), [300, 300, 300], 1300),
        ("rtor-2014", (50, 150, 200), [1150, 1150, 300], 2150),
        ("rtor-2014", (120, 150, 200), [2000, 1150, 300], 3000),
        ("rtor-2014", (120, 150, 0), [1700, 850, 0], 2700),
        ("fast-start-2021", (50, 60, 0), [600, 300, 0], 1600),
        ("pjm-2022", (120, 150, 200), [1700, 1275, 850], 3550),
    ],
)
def test_penalty_factors_add_up_and_are_capped(rules, requirements, expected, lmp):
    rows = need(**dict(zip(("synchronized", "primary", "thirty_minute"), requirements)))
    results = cleared([unit("A", 1000, 1000)], 900, {"rules": rules}, reserve_requirements=rows)
    assert prices(results) == expected
    assert value(results, "lmps", "lmp", run="pricing") == lmp


def test_being_short_of_the_extension_is_no_shortage():
    rows = [{"service": "synchronized", "mw": 100, "emergency_mw": 10}]
    results = cleared([unit("A", 1000, 40)], 800, reserve_requirements=rows)
    (row,) = results["requirements"].where(run="pricing").rows()
    assert (row["shortage_mw"], row["extension_shortage_mw"], row["shadow_price"]) == (0, 100, 300)


def test_exactly_enough_reserve_is_no_shortage_price():
    results = cleared([unit("A", 100, 20)], 70, RULES_2014, reserve_requirements=need(synchronized=30))
    assert (prices(results), value(results, "lmps", "lmp", run="pricing")) == ([0, 0, 0], 20)


def test_free_reserve_is_assigned_only_as_needed_fastest_first_and_pro_rata():
    units = [unit("A", 500, 20, ramp_rate=1), unit("B", 500, 30, ramp_rate=3)]
    schedules = cleared(units, 100, RULES_2014, reserve_requirements=need(thirty_minute=80))["schedules"]
    assert schedules.cells("synchronized_mw") == [10, 30] * 2
    assert schedules.cells("secondary_mw") == [10, 30] * 2
    assert not cleared(units, 100)["schedules"]["synchronized_mw"].any()


@pytest.mark.parametrize(("start_up_min", "ten", "thirty"), [(5, 40, 60), (19, 0, 70), (None, 0, 0)])
def test_offline_reserve(start_up_min, ten, thirty):
    idle = unit(
        "CT", 100, 150, commitment="offline", eco_min=20, ramp_rate=5, notification_min=1, start_up_min=start_up_min
    )
    results = cleared([unit("A", 100, 20, reserve_limit_mw=0), idle], 50, reserve_requirements=need(thirty_minute=500))
    (row,) = results["schedules"].where(run="dispatch", unit="CT").rows()
    assert (row["non_synchronized_mw"], row["secondary_mw"]) == (ten, thirty)


def test_a_reserve_offer_applies_to_tier_2_alone():
    units = [unit("A", 100, 20, reserve_offer=3), unit("B", 100, 30, reserve_limit_mw=0)]
    assert prices(cleared(units, 50, RULES_2014, reserve_requirements=need(synchronized=20))) == [0, 0, 0]
    assert prices(cleared(units, 90, RULES_2014, reserve_requirements=need(synchronized=20))) == [3 + 30 - 20, 0, 0]


def test_a_sub_zone_has_its_own_price():
    results = cleared(
        [unit("A", 200, 20, bus="East"), unit("B", 500, 45, bus="West")],
        {"East": 300},
        RULES_2014,
        buses=[{"name": "East", "reserve_zone": "MAD"}, {"name": "West"}],
        lines=[line("West", "East")],
        reserve_requirements=[*need(synchronized=80), {"service": "synchronized", "zone": "MAD", "mw": 30}],
    )
    assert (prices(results, "MAD"), prices(results)) == ([25, 0, 0], [0, 0, 0])


def test_the_largest_unit_sets_a_requirement():
    rows = [{"service": "primary", "basis": "largest_unit"}]
    units = [unit("A", 300, 20), unit("B", 400, 30), unit("C", 900, 10, commitment="unavailable")]
    assert cleared(units, 100, reserve_requirements=rows)["requirements"].cells("required_mw") == [400, 400]


def additional(name, eco_min, eco_max, ramp_rate, when="before_day_ahead", **cells):
    return unit(name, eco_max, 40, eco_min=eco_min, ramp_rate=ramp_rate, additionally_scheduled=when, **cells)


SLIDE_ADDITIONS = [
    unit("Base", 20_000, 20),
    *map(additional, "ABCD", (500, 200, 500, 300), (1000, 300, 800, 400), (10, 1, 5, 5)),
]
RTOR_ROWS = [*need(primary=2063), {"service": "thirty_minute", "basis": "rtor"}]


def test_the_slides_rtor_figures_feed_the_case():
    results = cleared(SLIDE_ADDITIONS, 10_000, {"peak_load_forecast_mw": 160_000}, reserve_requirements=RTOR_ROWS)
    (row,) = results["rtor"].rows()
    figures = ("threshold_mw", "additional_eco_min_mw", "additional_reserve_mw", "dasr_base_mw", "dasr_mw", "rtor_mw")
    assert [row[name] for name in figures] == approx([800, 1500, 2080, 10_032, 12_112, 4143])
    assert value(results, "requirements", "required_mw", run="pricing", service="thirty_minute") == 4143


@pytest.mark.parametrize(
    ("peak", "alerts", "rtor"), [(300_000, [], 4143), (300_001, [], 0), (900_000, ["cold_weather"], 4143)]
)
def test_the_trigger(peak, alerts, rtor):
    settings = {"peak_load_forecast_mw": peak, "alerts": alerts}
    assert value(cleared(SLIDE_ADDITIONS, 10_000, settings, reserve_requirements=RTOR_ROWS), "rtor", "rtor_mw") == rtor


def test_rtor_is_raised_when_a_later_unit_is_called():
    units = [*SLIDE_ADDITIONS, additional("E", 700, 1200, 10, "after_day_ahead", called_at_hour=14)]
    settings = {"peak_load_forecast_mw": 160_000, "start": "2026-07-15T13:55"}
    results = cleared(units, [10_000] * 2, settings, reserve_requirements=RTOR_ROWS)
    assert results["requirements"].where(run="pricing", service="thirty_minute").cells("required_mw") == [4143, 5143]
    assert value(results, "rtor", "dasr_mw") == approx(12_112)
