"""When a unit counts as committed, which decides how long a cap lasts (6.4.1(a), (h))."""

import numpy as np

from solver.arrays import TINY_MW, Bools, Ints, spells
from solver.solution import Solution
from workbench.market.inputs import MarketInputs, Terms
from workbench.rules.amortization import whole_intervals


def committed(inputs: MarketInputs, terms: Terms, dispatch: Solution) -> Bools:
    """A unit that idles for nothing is committed once it is dispatched, for at least its minimum run."""
    on, used = dispatch.on > 0.5, ~terms.idles | (dispatch.mw > TINY_MW)
    least, left = whole_intervals(inputs.fleet.min_run_min, inputs.horizon.minutes), np.zeros(on.shape[1])
    found = on & used
    for at in range(len(on)):
        left = np.where(found[at] & ~(found[at - 1] & (at > 0)), least, left - 1)
        found[at] |= on[at] & (left > 0)
    return found


def with_their_commitments(hours: Bools, held: Bools, day: Ints) -> Bools:
    """These hours (T x G), and each unbroken commitment that holds one, within its day."""
    whole = hours.copy()
    for unit in np.flatnonzero(hours.any(axis=0)):
        for date in np.unique(day):
            for spell in spells(held[:, unit] & (day == date)):
                whole[spell, unit] = hours[spell, unit].any()
    return whole
