"""Whether two sides' answers agree, with the evidence in words."""

import json
import math
import subprocess
import sys
from pathlib import Path

from peer_runs.answer import GAP, Answer

COST_TOLERANCE = 1e-6  # as a share of the cost
LMP_TOLERANCE = 0.01  # $/MWh
MOST_RANGES = 10  # more differing LMPs than this are a disagreement, unique or not


def compare(ours: Answer, peer: Answer, source: Path) -> tuple[bool, str]:
    return _compare_prices(ours, peer, source) if peer.lmps else _compare_bounds(ours, peer)


def _both_optimal(ours: Answer, peer: Answer, source: Path, buses: list[str]) -> bool:
    """True if at each bus both LMPs lie between the costs of the last MW and the next."""
    if len(buses) > MOST_RANGES or source.suffix != ".m":
        return False
    ranges = subprocess.check_output([sys.executable, Path(__file__).with_name("price_ranges.py"), source, *buses])
    return all(
        low - LMP_TOLERANCE <= side.lmps[bus] <= high + LMP_TOLERANCE
        for bus, (low, high) in json.loads(ranges).items()
        for side in (ours, peer)
    )


def _compare_prices(ours: Answer, peer: Answer, source: Path) -> tuple[bool, str]:
    if ours.lmps.keys() != peer.lmps.keys():
        return False, "they price different buses"
    agree = math.isclose(ours.cost, peer.cost, rel_tol=COST_TOLERANCE)
    costs = f"cost {ours.cost:,.2f}, peer {peer.cost:,.2f}"
    apart = [bus for bus, lmp in peer.lmps.items() if not math.isclose(ours.lmps[bus], lmp, abs_tol=LMP_TOLERANCE)]
    if not apart:
        return agree, f"{costs}; LMPs within a cent"
    if _both_optimal(ours, peer, source, apart):
        return agree, f"{costs}; LMPs within a cent, but for {len(apart)} that are not unique"
    return False, f"{costs}; {len(apart)} LMPs differ, first at {apart[0]}"


def _compare_bounds(ours: Answer, peer: Answer) -> tuple[bool, str]:
    """Each side has proven its gap, and neither's schedule costs less than the other proves possible."""
    proven = all(1 - side.bound / side.cost <= GAP + COST_TOLERANCE for side in (ours, peer))
    overlap = max(ours.bound, peer.bound) <= min(ours.cost, peer.cost) * (1 + COST_TOLERANCE)
    return proven and overlap, f"cost {ours.bound:,.0f} to {ours.cost:,.0f}, peer {peer.bound:,.0f} to {peer.cost:,.0f}"
