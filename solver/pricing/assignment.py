"""Who holds the reserve, once output is known.

Reserve that costs nothing is a tie for the linear program, which may assign any amount to anyone. Here it is
assigned only as far as the demand curves take it, fastest product first, and pro rata. Units that would earn by
running come last. No cost or shadow price changes.
"""

from dataclasses import dataclass

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, ratio
from solver.formulation.storage import reserve_in_hand
from solver.formulation.switching import resting
from solver.problem import PRIMARY, REGULATION, SYNCHRONIZED, THIRTY_MINUTE, Problem, Reserves
from solver.workspace import Workspace

_NO_GAIN = 1e-4  # $/h


@dataclass(frozen=True)
class Assignment:
    on: Floats
    synchronized: Floats
    non_synchronized: Floats
    secondary: Floats
    regulation: Floats
    condensing: Floats
    held_off_cost: Floats
    cleared: Floats


def assign_reserves(space: Workspace, x: Floats, lmp: Floats) -> Assignment:
    units, reserves = space.problem.units, space.problem.reserves
    on, mw = np.clip(space.values(x, "on"), 0, 1), space.values(x, "mw")
    regulation = _trimmed_regulation(space, space.by_cell(x, "regulation", space.layout.regulates))
    # A relaxed commitment that costs nothing can be as high as its output allows.
    costless = (not units.scaled) & (units.on_low < units.on_high) & (units.on_cost == 0) & (units.eco_min > 0)
    on = np.where(costless, np.clip(ratio(mw - regulation, units.eco_min), on, 1), on)

    held, spare = _paid_and_spare(space, x, on, regulation)
    condensing, gain = reserves.condensing * (1 - on), _gain_from_starting(space.problem, lmp) * (on == 0)
    held[SYNCHRONIZED] += condensing
    offline_mw = spare[PRIMARY].copy()
    # Sub-zones first: what they hold also serves the zone around them.
    for row in np.lexsort((reserves.service, reserves.members.sum(axis=1))):
        if reserves.service[row] != REGULATION:
            _fill(reserves, row, held, spare, gain)
    cleared = np.zeros_like(reserves.required)
    for row, (service, members) in enumerate(zip(reserves.service, reserves.members)):
        effective = (regulation * reserves.regulation_worth) @ members
        cleared[:, row] = effective if service == REGULATION else sum(_counted(reserves, row, held))
    held[SYNCHRONIZED] -= condensing

    online = (held[SYNCHRONIZED] + held[THIRTY_MINUTE] * (on > 0) + regulation) * ~reserves.standing
    on = np.where(costless, ratio(mw + online, units.eco_max), on)
    cost = ratio(gain, offline_mw) * (held[PRIMARY] > TINY_MW)
    return Assignment(on, held[SYNCHRONIZED], held[PRIMARY], held[THIRTY_MINUTE], regulation, condensing, cost, cleared)


def _paid_and_spare(space: Workspace, x: Floats, on: Floats, regulation: Floats) -> tuple[Floats, Floats]:
    """By product, then T x G: the reserve that the program paid for, and what is there for nothing."""
    problem, layout, mw = space.problem, space.layout, space.values(x, "mw")
    units, reserves, times = problem.units, problem.reserves, problem.chronology
    charge, in_hand = _of_stores(space, x, mw, regulation)
    online = np.where(reserves.standing, 1, on)
    room = np.clip(online * units.eco_max - mw + charge - regulation, 0, np.where(online > 0, in_hand, 0))
    ten, thirty = (
        np.minimum(np.minimum(most, problem.output_range) * (online if units.scaled else 1), room)
        for most in (reserves.online_ten, reserves.online_thirty)
    )
    in_program = space.by_cell(x, "synchronized", layout.online_ten)
    ten = in_program if reserves.share_ramp else ten
    free = np.where(reserves.offer > 0, np.minimum(reserves.free, ten), ten)
    barred = reserves.barred_from_secondary | (regulation > TINY_MW)
    paid = _shared_by_offer(space, np.maximum(in_program - free, 0), ten - free, barred)
    thirty = np.where(barred, 0.0, np.maximum(thirty - paid - free, 0))

    ready = np.maximum(1 - on - (resting(times, units, on) if times else 0), 0)
    off_ten, off_thirty = (
        np.minimum(most, in_hand) * ready for most in (reserves.offline_ten, reserves.offline_thirty)
    )
    return np.array([paid, 0 * mw, 0 * mw]), np.array([free, off_ten, thirty + off_thirty - off_ten])


def _gain_from_starting(problem: Problem, lmp: Floats) -> Floats:
    """3.2.3A.001(d), in $/h."""
    units, cost = problem.units, problem.reserves.start_cost
    if not np.isfinite(cost).any():
        return np.zeros(cost.shape)
    lmp = np.nan_to_num(lmp[:, units.bus])
    mw = np.clip(units.curves.output_at(lmp), units.eco_min, units.top)
    gain = lmp * mw - units.curves.cost(mw) - cost
    return np.where(gain > _NO_GAIN, gain, 0)


def _limited(reserves: Reserves, row: int) -> Bools | None:
    """The members whose part in a requirement has a limit, if it has one."""
    applies = reserves.standing_share is not None and reserves.service[row] == THIRTY_MINUTE
    return reserves.members[row] & reserves.standing if applies else None


def _counted(reserves: Reserves, row: int, held: Floats) -> tuple[Floats, Floats]:
    """The MW toward a requirement of its other members, and of those with a limit."""
    mw, limited = held[: reserves.service[row] + 1].sum(axis=0), _limited(reserves, row)
    if limited is None:
        return mw @ reserves.members[row], np.zeros(len(mw))
    return mw @ (reserves.members[row] & ~limited), np.minimum(mw @ limited, _allowance(reserves, row))


def _allowance(reserves: Reserves, row: int) -> Floats:
    return (reserves.standing_share or 0) * reserves.required[:, row]


def _fill(reserves: Reserves, row: int, held: Floats, spare: Floats, gain: Floats) -> None:
    """Moves MW from `spare` to `held` until a requirement and its extension are met."""
    members, limited, products = reserves.members[row], _limited(reserves, row), range(reserves.service[row] + 1)
    target = reserves.required[:, row] + reserves.extension[:, row]
    for product in products:
        others, own = _counted(reserves, row, held)
        if (others + own >= target).all():
            return
        offered = spare[product] * (members & (gain == 0))
        if limited is not None:
            offered[:, limited] *= np.clip(ratio(_allowance(reserves, row) - own, offered @ limited), 0, 1)[:, None]
        taken = np.clip(ratio(target - others - own, offered.sum(axis=1)), 0, 1)[:, None] * offered
        held[product] += taken
        spare[product] -= taken
    for product in products if gain.any() else ():
        offered, need = spare[product] * (members & (gain > 0)), target - sum(_counted(reserves, row, held))
        for at in np.flatnonzero((need > TINY_MW) & offered.any(axis=1)):
            # The least profit for each MW goes first, and equals share.
            rank = np.unique(ratio(gain[at], offered[at] + held[product, at]).round(6), return_inverse=True)[1]
            mw = np.bincount(rank, offered[at])
            taken = np.clip(ratio(need[at] - np.cumsum(mw) + mw, mw), 0, 1)[rank] * offered[at]
            held[product, at] += taken
            spare[product, at] -= taken


def _of_stores(space: Workspace, x: Floats, mw: Floats, regulation: Floats) -> tuple[Floats, Floats]:
    """By unit: its charging, and the most reserve that it has the energy for."""
    charge, in_hand = np.zeros(mw.shape), np.full(mw.shape, np.inf)
    if stores := space.problem.storage:
        charge[:, stores.unit] = space.values(x, "block")[:, stores.block]
        own = (values[:, stores.unit] for values in (mw, charge, regulation))
        in_hand[:, stores.unit] = reserve_in_hand(space.problem, space.values(x, "stored"), *own)
    return charge, in_hand


def _shared_by_offer(space: Workspace, assigned: Floats, capability: Floats, barred: Bools) -> Floats:
    """The synchronized reserve that is paid for, shared pro rata among equal offers in the same zones.

    Units that are `barred` from secondary reserve share apart: their MW may be needed for the thirty minutes too.
    """
    reserves = space.problem.reserves
    interval, unit = np.nonzero((reserves.offer > 0) & space.layout.online_ten)
    paid = np.zeros_like(assigned)
    if unit.size:
        zones = np.unique(reserves.members, axis=1, return_inverse=True)[1].ravel()
        keys = 2 * (interval * len(zones) + zones[unit]) + barred[interval, unit] + 1j * reserves.offer[interval, unit]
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
