"""The region's made-up loads, bids, transactions and requirements."""

from collections.abc import Iterator

from projects.examples.region.grid import SUB_ZONE, ZONES
from projects.examples.region.weather import Weather, gas_hub, profiles
from projects.examples.rows import Rows
from workbench.case import Row

BIDS = (  # name, kind, bus, MW, price over the local gas price, participant
    ("Smelter", "demand", "AEP", 500, 14, "Smelter"),
    ("Data center", "demand", "Dominion", 300, 30, "Data center"),
    ("East decrement", "decrement", "BGE", 600, 9, "Heron Trading"),
    ("West increment", "increment", "ComEd", 600, 11, "Heron Trading"),
    ("Jersey increment", "increment", "PSEG", 400, 13, "Kestrel Trading"),
)
TRANSACTIONS: tuple[Row, ...] = (
    {"name": "Firm import", "kind": "import", "bus": "MISO", "mw": 1500, "participant": "Heron Trading"},
    {"name": "Spot import", "kind": "import", "bus": "South", "mw": 1200, "price": 48, "participant": "Heron Trading"},
    {"name": "Firm export", "kind": "export", "bus": "NYISO", "mw": 900, "participant": "Kestrel Trading"},
)
REQUIREMENTS: tuple[Row, ...] = (
    {"service": "synchronized", "mw": 2400},
    {"service": "primary", "mw": 3600},
    {"service": "synchronized", "zone": SUB_ZONE, "mw": 1300},
    {"service": "primary", "zone": SUB_ZONE, "mw": 2000},
    {"service": "thirty_minute", "basis": "dasr", "market": "day_ahead"},
    {"service": "thirty_minute", "basis": "rtor", "market": "real_time"},
    {"service": "regulation", "mw": 600, "penalty": 1500},
)


def demand(weather: Weather) -> Iterator[Rows]:
    forecast = weather.load_forecast()
    for name, zone in ZONES.items():
        mw = weather.peak_mw * zone.share / 100
        yield {"loads": [{"name": name, "bus": name, "mw": mw, "participant": f"{name} load"}]}
        yield profiles(("loads", name, "mw"), mw, forecast, weather.load_outturn(name))
    for name, kind, bus, mw, heat_rate, participant in BIDS:
        price = round(heat_rate * weather.gas_prices[gas_hub(bus)], 2)
        yield {"bids": [{"name": name, "kind": kind, "bus": bus, "mw": mw, "price": price, "participant": participant}]}
    yield {
        "transactions": list(map(dict, TRANSACTIONS)),
        "reserve_requirements": list(map(dict, REQUIREMENTS)),
        "benefits_curve": [{"mw": 0, "factor": 2.0}, {"mw": 400, "factor": 0.5}],
    }
