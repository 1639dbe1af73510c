"""A unit, G, that takes the prices which a large self-scheduled one sets."""

from tests.cases import cleared, unit


def live(column, values, table="units", name="G"):
    """A real-time profile, from hourly values or five-minute ones."""
    values = values if len(values) % 12 == 0 else [each for each in values for _ in range(12)]
    return {"table": table, "name": name, "column": column, "values": list(values), "market": "real_time"}


def offered(prices):
    return live("price", prices, "offer_points", "G/cost/1")


def ahead(column, values, table="units", name="G"):
    return {"table": table, "name": name, "column": column, "values": list(values), "market": "day_ahead"}


def settled(own, day_ahead, real_time, *profiles, settings=None, **tables):
    grid = unit("Grid", 5000, 30, commitment="self_scheduled")
    prices = [
        ahead("price", day_ahead, "offer_points", "Grid/cost/1"),
        live("price", real_time, "offer_points", "Grid/cost/1"),
    ]
    settings = {"market": "operating_day", "pricing": "dispatch"} | (settings or {})
    return cleared([grid, own], [1000] * len(day_ahead), settings, profiles=[*prices, *profiles], **tables)


def paid(results, item):
    return results["settlement"].where(unit="G", item=item)["amount"].sum()


def make_whole(results):
    """Day ahead, and balancing."""
    return paid(results, "day_ahead_operating_reserve"), paid(results, "balancing_operating_reserve")
