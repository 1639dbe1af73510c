"""Release 1.0.0 stored no version, but mixed it and its result columns into the fingerprint. Never change these.

The file's own columns cannot stand in for them: they grow once a later version saves any scenario.
"""

VERSION = "1.0.0"
_TYPES = {"": float, "int": int, "text": str}
_TABLES = """
intervals market:text interval:int start:text fallback:int;
system market:text run:text interval:int load_mw losses_mw average_lmp unserved_mw surplus_mw;
lmps market:text run:text interval:int bus:text lmp energy congestion loss uncapped_lmp;
reserve_prices market:text run:text interval:int zone:text product:text price uncapped_price cap;
requirements market:text run:text interval:int zone:text service:text required_mw cleared_mw shortage_mw shadow_price
    penalty_factor extension_mw extension_penalty extension_shortage_mw;
schedules market:text run:text interval:int unit:text commitment mw synchronized_mw non_synchronized_mw secondary_mw
    regulation_mw stored_mwh offer_schedule:text lowest_mw highest_mw offer_price held_back_mw opportunity_cost
    marginal:int;
flows market:text run:text interval:int line:text mw shadow_price limit_mw overload_mw;
constraints market:text run:text interval:int constraint:text monitored:text outage:text mw limit_mw shadow_price;
trades market:text run:text interval:int name:text kind:text mw;
regulation_prices market:text run:text interval:int zone:text price performance_price capability_price;
regulation_awards market:text run:text interval:int unit:text mw effective_mw benefits_factor adjusted_offer capped:int;
composite_offers market:text interval:int unit:text eligible:int reason:text incremental start_up no_load composite
    submitted_incremental submitted_start_up submitted_no_load submitted_composite branch:text;
offers_if_started market:text interval:int unit:text schedule:text incremental start_up no_load composite
    submitted_incremental submitted_start_up submitted_no_load submitted_composite branch:text;
offer_screens market:text interval:int unit:text part:text mw submitted allowable passed:int basis:text price_cap;
offer_cap_levels unit:text point:int mw cost cap reason:text;
pivotal_tests market:text interval:int constraint:text need_mw clearing_cost market_mw;
pivotal_suppliers market:text interval:int constraint:text participant:text effective_mw residual_supply_index
    passed:int;
schedule_choices market:text interval:int unit:text on_market on_cost schedule:text reason:text;
settlement participant:text unit:text item:text amount energy congestion loss;
settlement_intervals participant:text unit:text item:text market:text interval:int amount;
surplus market:text congestion loss total;
make_whole market:text unit:text first_interval:int last_interval:int segment:int cost value offset credit over_caps
    note:text;
profits unit:text participant:text energy services uplift cost profit;
deviations participant:text region:text withdrawal_mwh generation_mwh injection_mwh total_mwh;
unit_deviations unit:text cause:text measured_from:text intervals:int mwh;
operating_reserve_rates day:int charge:text region:text cost mwh adder rate;
totals market:text run:text production_cost unserved_mwh gap;
rtor triggered:int reason:text threshold_mw additional_eco_min_mw additional_reserve_mw primary_mw dasr_base_mw dasr_mw
    rtor_mw;
notices text:text table:text name:text market:text interval:int
"""

COLUMNS = {
    f"result_{table}": {name: _TYPES[kind] for name, _, kind in (column.partition(":") for column in columns)}
    for table, *columns in map(str.split, _TABLES.split(";"))
}
