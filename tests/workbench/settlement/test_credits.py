"""Energy and the operating reserve credits. Each expected amount is worked out beside it."""

import pytest
from pytest import approx

from tests.cases import cleared, line, make_case, turbine, unit, value
from workbench import CaseError, clear

BASE = unit("A", 100, 20)
BLOCK = turbine(eco_max=50)  # 50 x 50 + 500 + 1,000 = $4,000 for its hour, or $80/MWh
DAY, AT_DISPATCH = {"market": "operating_day"}, {"pricing": "dispatch"}


def paid(results, name, item):
    return results["settlement"].where(unit=name, item=item)["amount"].sum()


def profile(table, name, column, values, market="real_time"):
    return {"table": table, "name": name, "column": column, "values": values, "market": market}


def test_congestion_is_shown_apart_and_kept_as_surplus():
    units, settings = [unit("Cheap", 200, 20, bus="A"), unit("Dear", 200, 50, bus="B")], {"market": "day_ahead"}
    results = cleared(units, {"B": [80]}, settings, lines=[line("A", "B", limit_mw=50)])
    (cheap,) = results["settlement"].where(unit="Cheap").rows()
    assert (cheap["amount"], cheap["energy"], cheap["congestion"]) == (1000, 50 * 50, 50 * -30)
    assert results["surplus"].rows() == [{"market": "day_ahead", "congestion": 1500, "loss": 0, "total": 1500}]


def test_marginal_losses_collect_about_twice_what_is_lost():
    lines = [line("A", "B", resistance=0.01)]
    results = cleared([unit("G", 200, 20, bus="A")], {"B": [100]}, {"market": "day_ahead", "losses": True}, lines=lines)
    assert value(results, "surplus", "loss") == approx(100 * 20.406 - 101.01 * 20, abs=0.2)


def test_unserved_load_is_not_billed():
    assert value(
        cleared([BASE], [112] * 12), "settlement", "amount", participant="Load", item="balancing_energy"
    ) == approx(-100 * 3700)


def test_meters_and_behind_the_meter_generation_replace_the_dispatch():
    meters = [profile("units", "A", "metered_mw", [48] * 12), profile("loads", "Load", "metered_mw", [55] * 12)]
    results = cleared([BASE], [50], DAY, profiles=[*meters, profile("loads", "Load", "behind_meter_mw", [3] * 12)])
    assert paid(results, "A", "balancing_energy") == approx(-2 * 20)
    assert value(results, "settlement", "amount", participant="Load", item="balancing_energy") == approx(-2 * 20)


def test_an_unmetered_participant_gets_its_own_statement():
    results = cleared([BASE], [60] * 12, participants=[{"name": "Town", "metered_by": "Load", "share": 0.25}])
    assert results["settlement"].where(unit=None).cells("amount") == approx([-900, -300])


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (profile("units", "Nobody", "metered_mw", [1, 1]), "no row 'Nobody'"),
        (profile("units", "A", "metered_mw", [1, None]), r"\(A\).*interval 2"),
        (profile("units", "A", "metered_mw", [1]), r"\(A\).*Interval 2"),
    ],
)
def test_bad_meter_data_is_refused_by_name_and_interval(row, words):
    with pytest.raises(CaseError, match=words):
        clear(make_case([BASE], [50, 50], profiles=[row]))


def test_fast_start_pricing_turns_make_whole_into_energy_and_a_dispatch_differential():
    before, after = cleared([BASE, BLOCK], [120] * 12, AT_DISPATCH), cleared([BASE, BLOCK], [120] * 12)
    assert (paid(before, "CT", "balancing_operating_reserve"), paid(before, "A", "dispatch_differential")) == approx(
        (3000, 0)
    )
    assert (paid(after, "CT", "balancing_operating_reserve"), paid(after, "A", "dispatch_differential")) == approx(
        (0, 30 * 60)
    )
    assert after["profits"].cells("profit") == approx([100 * 60, 0], abs=1e-4)


def test_a_unit_that_is_metered_at_nothing_as_it_starts_keeps_its_start_up_cost():
    late = [profile("units", "CT", "metered_mw", [0] + [50] * 12)]
    results = cleared([BASE, BLOCK], [120] * 13, AT_DISPATCH, profiles=late)
    on_time = cleared([BASE, BLOCK], [120] * 12, AT_DISPATCH)
    assert results["profits"].where(unit="CT").cells("cost") == on_time["profits"].where(unit="CT").cells("cost")
    assert paid(results, "CT", "balancing_operating_reserve") == approx(3000)


def test_a_short_case_pays_only_the_elapsed_share_of_the_start():
    assert paid(cleared([BASE, BLOCK], [120] * 3, AT_DISPATCH), "CT", "balancing_operating_reserve") == approx(3000 / 4)


def test_a_self_scheduled_unit_is_not_made_whole():
    results = cleared([BASE, BLOCK | {"commitment": "self_scheduled"}], [120] * 12)
    assert paid(results, "CT", "balancing_operating_reserve") == 0


def test_a_profit_in_one_segment_does_not_pay_for_a_loss_in_the_other():
    # Hour 1 earns 50 x 200 against $4,000. Hour 2 earns 50 x 20 against $3,000.
    results = cleared([BASE, unit("Dear", 100, 200), BLOCK], [160] * 12 + [120] * 12, AT_DISPATCH)
    assert paid(results, "CT", "balancing_operating_reserve") == approx(2000)
    assert value(results, "make_whole", "segment", unit="CT") == 2


@pytest.mark.parametrize(("load", "day_ahead", "balancing"), [(120, 3000, 0), (210, 1000, 0), (250, 1000, 0)])
def test_real_time_profit_reduces_the_day_ahead_credit(load, day_ahead, balancing):
    # Day ahead B loses 4,000 - 50 x 20. At $90 in real time its further 50 MW earn 50 x 40.
    units = [BASE, unit("C", 100, 90), turbine("B", type="steam")]
    results = cleared(units, [120], DAY, profiles=[profile("loads", "Load", "mw", [load] * 12)])
    found = [paid(results, "B", f"{market}_operating_reserve") for market in ("day_ahead", "balancing")]
    assert found == approx([day_ahead, balancing], abs=1e-4)


@pytest.mark.parametrize(("approved", "credit"), [(True, 90 * 600), (False, 0)])
def test_costs_over_the_cap_need_approval(approved, credit):
    results = cleared([unit("A", 100, 2600, incremental_verified=True, costs_approved=approved)], [90] * 12)
    assert paid(results, "A", "balancing_operating_reserve") == approx(credit)


@pytest.mark.parametrize(
    ("alerts", "start", "credit"),
    [([], 60_000, 62_000), (["maximum_generation"], 60_000, 0), (["maximum_generation"], 40_000, 42_000)],
)
def test_a_market_offer_over_1000_loses_its_credit_in_max_gen(alerts, start, credit):
    # The effective offer is (start + 500 + 2,500) / 50 MWh: $1,260 or $860.
    seller = BLOCK | {"market": {"price": 50, "no_load_cost": 500, "start_up_cost": start}}
    results = cleared([BASE, seller], [120] * 12, AT_DISPATCH | {"alerts": alerts})
    assert paid(results, "CT", "balancing_operating_reserve") == approx(credit)


@pytest.mark.parametrize(("late", "credit"), [(False, 0), (True, 50 * (1000 - 20))])
def test_the_day_ahead_max_gen_limit_is_not_paid_back_in_real_time(late, credit):
    seller = BLOCK | {"market": {"price": 50, "no_load_cost": 500, "start_up_cost": 60_000}}
    settings = DAY | AT_DISPATCH | {"alerts": ["maximum_generation"], "late_max_gen_notice": late}
    results = cleared([BASE, seller], [120], settings)
    assert paid(results, "CT", "day_ahead_operating_reserve") == approx(credit)
    assert paid(results, "CT", "balancing_operating_reserve") == approx(0, abs=1e-4)


@pytest.mark.parametrize(
    ("cells", "instruction", "item", "amount"),
    [
        ({}, {}, "lost_opportunity_cost", 40 * (45 - 20)),
        ({"type": "wind"}, {}, "lost_opportunity_cost", 40 * (45 - 20)),
        ({"no_load_cost": 300}, {"mw": 0}, "lost_opportunity_cost", 100 * (45 - 20)),
        ({"type": "hydro", "spilling": True}, {}, "hydro_lost_opportunity_cost", 40 * 45),
        ({}, {"agreed_amount": 777}, "agreed_lost_opportunity_cost", 777),
    ],
)
def test_a_unit_that_is_told_to_reduce_is_paid_what_it_gave_up(cells, instruction, item, amount):
    rows = [{"unit": "A", "action": "reduce", "mw": 60} | instruction]
    results = cleared([BASE | cells, unit("B", 200, 45)], [150] * 12, instructions=rows)
    assert paid(results, "A", item) == approx(amount)
    assert value(results, "profits", "uplift", unit="A") == approx(amount)


@pytest.mark.parametrize(
    ("cells", "amount"), [({"metered_mw": 30}, 40 * (45 - 20)), ({"metered_mw": 0}, 0), ({"commitment": "offline"}, 0)]
)
def test_only_the_mw_given_up_on_request_are_paid(cells, amount):
    rows = [{"unit": "A", "action": "reduce", "mw": 60}]
    results = cleared([BASE | cells, unit("B", 200, 45)], [150] * 12, instructions=rows)
    assert paid(results, "A", "lost_opportunity_cost") == approx(amount)


def test_water_that_would_have_run_anyway_is_not_paid_for():
    # The LMP is $20 and then $60, so water is worth $40. Of 80 MW in the first hour, 50 were in merit.
    dam = unit("Dam", 100, [(50, 5), (100, 30)], type="hydro")
    rows = [{"unit": "Dam", "action": "raise", "mw": 80, "last_interval": 12}]
    results = cleared([dam, BASE, unit("B", 200, 60)], [120] * 12 + [250] * 12, instructions=rows)
    assert paid(results, "Dam", "hydro_lost_opportunity_cost") == approx(30 * (40 - 20))


def test_an_instruction_to_raise_does_not_rule_out_a_dispatch_differential():
    # 3.2.3(f-5)(i) excludes only reductions. A runs at 70 MW, and would give 100 at $80.
    results = cleared([BASE, BLOCK], [120] * 12, instructions=[{"unit": "A", "action": "raise", "mw": 10}])
    assert paid(results, "A", "dispatch_differential") == approx(30 * (80 - 20))


@pytest.mark.parametrize(("offer", "credit"), [(50, 50 * 200 - 4000), (51, 0)])
def test_a_flexible_unit_that_is_not_called_is_paid_unless_it_raised_its_offer(offer, credit):
    changes = [
        profile("units", "CT", "commitment", ["offline"] * 12),
        profile("offer_points", "CT", "price", [offer] * 12),
    ]
    results = cleared([BASE, unit("Dear", 100, 200), BLOCK], [140], DAY, profiles=changes)
    assert paid(results, "CT", "not_called_lost_opportunity_cost") == approx(credit)


def test_a_cancelled_start_is_paid_up_to_its_start_up_cost():
    rows = [{"unit": "CT", "cost": 1300}]
    assert (
        paid(cleared([BASE, BLOCK | {"commitment": "offline"}], 50, cancellations=rows), "CT", "cancellation_fee")
        == 1000
    )
