"""Who holds the reserve, once output is known.

Reserve that costs nothing is a tie for the linear program, which may assign any amount to anyone. Here it is
assigned only as far as the demand curves take it, fastest product first, and pro rata. No cost or price changes.
"""

from dataclasses import dataclass

import numpy as np

from solver.arrays import TINY_MW, Floats, ratio
from solver.formulation.storage import reserve_in_hand
from solver.formulation.switching import resting
from solver.problem import PRIMARY, REGULATION, SYNCHRONIZED, THIRTY_MINUTE
from solver.workspace import Workspace


@dataclass(frozen=True)
class Assignment:
    on: Floats
    synchronized: Floats
    non_synchronized: Floats
    secondary: Floats
    regulation: Floats
    cleared: Floats


def assign_reserves(space: Workspace, x: Floats) -> Assignment:
    units, reserves, layout = space.problem.units, space.problem.reserves, space.layout
    on, mw = np.clip(space.values(x, "on"), 0, 1), space.values(x, "mw")
    # A relaxed commitment that costs nothing can be as high as its output allows.
    costless = (not units.scaled) & (units.on_low < units.on_high) & (units.on_cost == 0)
    regulation = _trimmed_regulation(space, space.by_cell(x, "regulation", layout.regulates))
    on = np.where(costless & (units.eco_min > 0), np.clip(ratio(mw - regulation, units.eco_min), on, 1), on)
    charge, in_hand = _of_stores(space, x, mw, regulation)
    room = np.clip(on * units.eco_max - mw + charge - regulation, 0, np.where(on > 0, in_hand, 0))
    times = space.problem.chronology
    ready = np.maximum(1 - on - (resting(times, units, on) if times else 0), 0)
    offline_ten, offline_thirty = (
        np.minimum(mw, in_hand) * ready for mw in (reserves.offline_ten, reserves.offline_thirty)
    )
    in_program = space.by_cell(x, "synchronized", layout.online_ten)
    online_ten, online_thirty = (
        np.minimum(mw, space.problem.output_range) * (on if units.scaled else 1)
        for mw in (reserves.online_ten, reserves.online_thirty)
    )
    ten = in_program if reserves.share_ramp else np.minimum(online_ten, room)
    paid = _shared_by_offer(space, in_program, ten)
    thirty = np.where(reserves.barred_from_secondary | (regulation > TINY_MW), 0.0, np.minimum(online_thirty, room))

    target = reserves.required + reserves.extension
    held = {SYNCHRONIZED: paid, PRIMARY: np.zeros_like(mw), THIRTY_MINUTE: np.zeros_like(mw)}
    spare = {SYNCHRONIZED: np.where(reserves.offer > 0, 0.0, ten), PRIMARY: offline_ten}
    spare[THIRTY_MINUTE] = np.maximum(thirty - paid - spare[SYNCHRONIZED], 0)
    spare[THIRTY_MINUTE] += offline_thirty - offline_ten
    # Sub-zones first: what they hold also serves the zone around them.
    for row in np.lexsort((reserves.service, reserves.members.sum(axis=1))):
        members, products = reserves.members[row], range(reserves.service[row] + 1)
        for product in products if reserves.service[row] != REGULATION else ():
            need = target[:, row] - sum(held[serving] @ members for serving in products)
            taken = np.clip(ratio(need, spare[product] @ members), 0, 1)[:, None] * spare[product] * members
            held[product], spare[product] = held[product] + taken, spare[product] - taken

    toward = [*np.cumsum(list(held.values()), axis=0), regulation * reserves.regulation_worth]
    cleared = np.zeros_like(target)
    for row, (service, members) in enumerate(zip(reserves.service, reserves.members)):
        cleared[:, row] = toward[service] @ members
    on = np.where(costless & (units.eco_min > 0), ratio(mw + regulation + _online(held, on), units.eco_max), on)
    return Assignment(on, held[SYNCHRONIZED], held[PRIMARY], held[THIRTY_MINUTE], regulation, cleared)


def _of_stores(space: Workspace, x: Floats, mw: Floats, regulation: Floats) -> tuple[Floats, Floats]:
    """By unit: its charging, and the most reserve that it has the energy for."""
    charge, in_hand = np.zeros(mw.shape), np.full(mw.shape, np.inf)
    if stores := space.problem.storage:
        charge[:, stores.unit] = space.values(x, "block")[:, stores.block]
        own = (values[:, stores.unit] for values in (mw, charge, regulation))
        in_hand[:, stores.unit] = reserve_in_hand(space.problem, space.values(x, "stored"), *own)
    return charge, in_hand


def _online(held: dict[int, Floats], on: Floats) -> Floats:
    return held[SYNCHRONIZED] + held[THIRTY_MINUTE] * (on > 0)


def _shared_by_offer(space: Workspace, assigned: Floats, capability: Floats) -> Floats:
    """The synchronized reserve that is paid for, shared pro rata among equal offers in the same zones."""
    reserves = space.problem.reserves
    interval, unit = np.nonzero((reserves.offer > 0) & space.layout.online_ten)
    paid = np.zeros_like(assigned)
    if unit.size:
        zones = np.unique(reserves.members, axis=1, return_inverse=True)[1].ravel()
        keys = interval * len(zones) + zones[unit] + 1j * reserves.offer[interval, unit]
        group = np.unique(keys, return_inverse=True)[1]
        share = ratio(np.bincount(group, assigned[interval, unit]), np.bincount(group, capability[interval, unit]))
        paid[interval, unit] = capability[interval, unit] * np.minimum(share[group], 1)
    return paid


def _trimmed_regulation(space: Workspace, regulation: Floats) -> Floats:
    reserves = space.problem.reserves
    rows = reserves.service == REGULATION
    cleared = (regulation * reserves.regulation_worth) @ reserves.members[rows].T
    needed = ratio(reserves.required[:, rows], cleared).max(axis=1, initial=0)
    return regulation * np.minimum(needed, 1)[:, None]
