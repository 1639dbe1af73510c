"""The KEYs that raise or lower a unit's offer curve."""

from workbench.case import Case, CaseError
from workbench.case.addresses import RowFinder, row_names


def raised_offer(
    case: Case, unit: str, schedule: str, rise: float, price: float | None = None, base: Case | None = None
) -> dict[str, float]:
    """Raises the block nearest `price` by `rise`, pushing along the blocks that it passes so that the curve never
    falls. With no `price`, or on a sloped offer, the whole curve moves. The case must be valid.
    If it is a scenario's, the KEYs go by the ranks of the points in its `base` case.
    """
    rows, cells = case.rows("offer_points"), next(row for row in case.rows("units") if row["name"] == unit)
    own = {index: row.get("schedule", "cost") for index, row in enumerate(rows) if row["unit"] == unit}
    if "markup" in cells or not own or any("price" not in rows[index] for index in own):
        # Its prices are built, so the offer moves by its markup and its true cost stays.
        if any(
            (row["table"], row["name"], row["column"]) == ("units", unit, "markup") for row in case.rows("profiles")
        ):
            raise CaseError(f"The markup of {unit} changes by interval. Edit its profile on the Inputs page.")
        return {f"units.{unit}.markup": round(cells.get("markup", 0) + rise, 6)}
    schedule = schedule if schedule in own.values() else next(iter(own.values()))
    prices = {index: rows[index]["price"] for index in own if own[index] == schedule}
    if _profiled_points(case) & prices.keys():
        raise CaseError(f"The offer of {unit} changes by interval. Edit its profile on the Inputs page.")
    offers = zip(*(case.column("offers", name) for name in ("unit", "schedule", "sloped")))
    if price is None or (unit, schedule, True) in offers:
        raised = {index: old + rise for index, old in prices.items()}
    else:
        held = min(prices.values(), key=lambda old: abs(old - price))
        raised = {index: _pushed(old, held, held + rise) for index, old in prices.items()}
    names = row_names("offer_points", (base or case).rows("offer_points"))
    return {f"offer_points.{names[i]}.price": round(new, 6) for i, new in raised.items() if new != prices[i]}


def _pushed(price: float, held: float, moved_to: float) -> float:
    """A block's price once the block at `held` has moved."""
    if price == held:
        return moved_to
    return min(price, moved_to) if price < held else max(price, moved_to)


def _profiled_points(case: Case) -> set[int]:
    finder = RowFinder("offer_points", case.rows("offer_points"))
    return {finder.find(row["name"]) for row in case.rows("profiles") if row["table"] == "offer_points"}
