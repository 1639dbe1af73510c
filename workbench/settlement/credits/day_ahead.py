"""The day-ahead make-whole credit, with the offset that prevents double recovery (3.2.3(b)). Arrays are T x G."""

import numpy as np

from solver.arrays import Bools, Floats, ratio
from workbench.settlement.credits.accounts import Account
from workbench.settlement.credits.segments import Segments


def day_ahead_credit(shortfall: Floats, day_ahead_target: Floats, balancing_target: Floats) -> Floats:
    """Offered cost less value, reduced by however much better off real time left the unit in the same hours.

    >>> shortfall = np.array([3000.0, 3000, -5])
    >>> day_ahead_credit(shortfall, shortfall, np.array([1000.0, 4000, 0])).tolist()
    [1000.0, 3000.0, 0.0]
    """
    return np.maximum(shortfall - np.maximum(day_ahead_target - balancing_target, 0), 0)


def target(account: Account, delivered: Bools, segments: Segments) -> Floats:
    """(A + B) - C of the schedule, or D - E of real time. A start counts whichever of its hours the unit ran in."""
    return (account.running - account.value) * delivered + account.start_up * segments.commitments.any(delivered)


def day_ahead_credits(schedule: Account, recovered: Account, delivered: Bools, segments: Segments) -> Floats:
    """Each day's credit, spread over its losses.

    `recovered` is the real-time account, with the services (F) in its value. `delivered` marks the scheduled hours in
    which the unit gave any energy.
    """
    days, commitments = segments.days, segments.daily
    targets = (days.total(target(each, delivered, segments)) for each in (schedule, recovered))
    credit = day_ahead_credit(days.total(schedule.shortfall), *targets)

    # A commitment that paid its way takes none, or its segment would keep a credit that another then claims again.
    starts = commitments.spread(schedule.start_up, segments.scheduled)
    losses = np.maximum(schedule.running + starts - schedule.value, 0)
    weights = ratio(losses, commitments.total(losses)) * np.maximum(commitments.total(schedule.shortfall), 0)
    return credit * ratio(weights, days.total(weights))
