"""Small cases, written briefly."""

from workbench import Case, clear

OFFER_COLUMNS = ("no_load_cost", "start_up_cost", "intermediate_start_cost", "cold_start_cost", "sloped")


def unit(name, eco_max, price, **cells):
    """A committed unit. `price` is a number, or (mw, price[, heat_input]) points; `market` is a second offer."""
    return {"name": name, "eco_max": eco_max, "price": price, "commitment": "committed", **cells}


def turbine(name="CT", price=50, **cells):
    """50 to 100 MW, starting now: its composite offer is 50 + 500/100 + 1000/100 = $65."""
    defaults = {"type": "combustion_turbine", "eco_min": 50, "minutes_online": 0, "min_run_min": 60}
    cells = {"eco_max": 100, "no_load_cost": 500, "start_up_cost": 1000} | defaults | cells
    return unit(name, price=price, **cells)


def line(from_bus, to_bus, reactance=0.1, **cells):
    return {"name": f"{from_bus}-{to_bus}", "from_bus": from_bus, "to_bus": to_bus, "reactance": reactance, **cells}


def make_case(units, load, settings=None, **tables):
    """`load` is MW, a list of MW by interval, or a dict of either by bus."""
    tables = {"units": [], "offers": [], "offer_points": [], "loads": [], "profiles": []} | tables
    tables = {name: list(rows) for name, rows in tables.items()}
    settings = dict(settings or {})
    for cells in map(dict, units):
        offers = {"cost": {k: cells.pop(k) for k in list(cells) if k in (*OFFER_COLUMNS, "price") or "verified" in k}}
        offers |= {"market": dict(cells.pop("market"))} if "market" in cells else {}
        tables["units"].append(cells)
        for schedule, offer in offers.items():
            key, price = {"unit": cells["name"], "schedule": schedule}, offer.pop("price")
            points = price if isinstance(price, list) else [(cells["eco_max"], price)]
            tables["offers"].append(key | offer)
            tables["offer_points"] += [key | dict(zip(("mw", "price", "heat_input"), point)) for point in points]
    for bus, mw in (load if isinstance(load, dict) else {None: load}).items():
        name = f"Load {bus}" if bus else "Load"
        tables["loads"].append({"name": name, "bus": bus, "mw": mw[0] if isinstance(mw, list) else mw})
        if isinstance(mw, list):
            tables["profiles"].append({"table": "loads", "name": name, "column": "mw", "values": mw})
            settings.setdefault("intervals", len(mw))
    if "lines" in tables and "buses" not in tables:
        names = {row[end] for row in tables["lines"] for end in ("from_bus", "to_bus")}
        tables["buses"] = [{"name": name} for name in sorted(names)]
    return Case(settings, {name: rows for name, rows in tables.items() if rows})


def cleared(*args, **kwargs):
    """The results of `make_case`, which must pass the audit."""
    from workbench.audit import audit

    case = make_case(*args, **kwargs)
    results = clear(case)
    assert not (faults := audit(case, results)), faults
    return results


def value(results, table, column, **where):
    """The one cell that `where` picks."""
    (cell,) = results[table].where(**where).cells(column)
    return cell
