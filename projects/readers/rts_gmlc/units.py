"""RTS-GMLC's generators as units and offers."""

from itertools import accumulate, count, takewhile

from projects.readers.rts_gmlc.records import Record
from workbench.case import Row
from workbench.case.problems import suggest

THERMAL_TYPES = {"CT": "combustion_turbine", "CC": "combined_cycle", "STEAM": "steam", "NUCLEAR": "nuclear"}
TYPES = THERMAL_TYPES | {
    "HYDRO": "hydro",
    "ROR": "hydro",
    "PV": "solar",
    "RTPV": "solar",
    "CSP": "solar",
    "WIND": "wind",
    "STORAGE": "battery",
}
# Assumed: the data's "Start Time" columns are times since shutdown, and it has no time to start.
START_UP_MIN = {"CT": 10.0, "CC": 120.0, "STEAM": 360.0, "NUCLEAR": 1440.0}
REGULATION_MIN = 5  # a unit offers what it can move in this time
WEEK_MIN = 7 * 24 * 60.0


def unit_of(generator: Record) -> Row:
    """What every unit has. Unless `thermal_cells` say otherwise it is on, with no ramp limit."""
    if (kind := generator.text("Unit Type")) not in TYPES:
        raise generator.fault(f"Unit Type {kind!r} is not one of {', '.join(TYPES)}.{suggest(kind, TYPES)}")
    return {
        "name": generator.text("GEN UID"),
        "type": TYPES[kind],
        "commitment": "committed",
        "bus": generator.text("Bus ID"),
        "eco_max": generator.number("PMax MW"),
    }


def thermal_cells(generator: Record) -> Row:
    """Limits and times. Blank `initial_mw` frees the first interval of ramps, so any day can begin."""
    starts_off = generator.text("Unit Type") == "CT" or generator.text("Fuel") == "Oil"
    return {
        "commitment": "committed" if generator.text("Unit Type") == "NUCLEAR" else "economic",
        "eco_min": generator.number("PMin MW"),
        "ramp_rate": generator.number("Ramp Rate MW/Min"),
        "start_up_min": START_UP_MIN[generator.text("Unit Type")],
        "min_run_min": _minutes(generator, "Min Up Time Hr"),
        "min_down_min": _minutes(generator, "Min Down Time Hr"),
        "intermediate_after_min": _minutes(generator, "Start Time Warm Hr"),
        "cold_after_min": _minutes(generator, "Start Time Cold Hr"),
        "minutes_offline" if starts_off else "minutes_online": WEEK_MIN,
    }


def storage_cells(generator: Record, reservoir: Record) -> Row:
    return {
        "storage_mwh": reservoir.number("Max Volume GWh") * 1000,
        "initial_mwh": reservoir.number("Initial Volume GWh") * 1000,
        "charge_mw": generator.number("Pump Load MW"),
        "round_trip_efficiency": generator.number("Storage Roundtrip Efficiency") / 100,
    }


def thermal_offer(generator: Record) -> tuple[Row, list[Row]]:
    """The offer and its points, from heat rates in Btu/kWh: an average at the first output, then incremental."""
    name, fuel_price = generator.text("GEN UID"), generator.number("Fuel Price $/MMBTU")

    def output(step: int) -> float:
        return round(generator.number(f"Output_pct_{step}") * generator.number("PMax MW"), 4)

    def price(heat_rate: str) -> float:
        return generator.number(heat_rate) / 1000 * fuel_price + generator.number("VOM")

    steps = list(takewhile(lambda step: step == 1 or generator.has(f"Output_pct_{step}"), count(1)))
    points = [{"unit": name, "mw": output(step), "price": round(price(f"HR_incr_{step}"), 6)} for step in steps]
    no_load = round((price("HR_avg_0") - price("HR_incr_1")) * output(0), 4)
    # The nuclear unit's warm start burns nothing, and a colder start cannot be the cheaper one.
    heats = accumulate((generator.number(f"Start Heat {state} MBTU") for state in ("Hot", "Warm", "Cold")), max)
    costs = [round(heat * fuel_price + generator.number("Non Fuel Start Cost $"), 4) for heat in heats]
    starts = dict(zip(("start_up_cost", "intermediate_start_cost", "cold_start_cost"), costs))
    return {"unit": name, "no_load_cost": no_load} | starts, points


def regulation_offer(unit: Row) -> Row:
    mw = min(REGULATION_MIN * unit["ramp_rate"], (unit["eco_max"] - unit["eco_min"]) / 2)
    return {"unit": unit["name"], "mw": round(mw, 4)}


def _minutes(generator: Record, hours: str) -> float:
    return round(generator.number(hours) * 60, 4)
