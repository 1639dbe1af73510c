"""The balancing make-whole credit, segment by segment (3.2.3(e)). Arrays are T x G."""

import numpy as np

from solver.arrays import Bools, Floats
from workbench.settlement.credits.accounts import Account
from workbench.settlement.groups import Groups


def segment_credit(cost: Floats, value: Floats, offset: Floats) -> Floats:
    """
    >>> segment_credit(np.array([4000, 4000]), np.array([1000, 4500]), np.array([500, 0])).tolist()
    [2500, 0]
    """
    return np.maximum(cost - value - offset, 0)


def directed_value(day_ahead_value: Floats, scheduled_mwh: Floats, valued_mwh: Floats, lmp: Floats) -> Floats:
    """The whole day-ahead value, plus the deviations at PJM's direction at the real-time LMP.

    >>> directed_value(3000.0, 100.0, np.array([100.0, 0, 120]), 80.0).tolist()
    [3000.0, -5000.0, 4600.0]
    """
    return day_ahead_value + (valued_mwh - scheduled_mwh) * lmp


def covered_buy_back(buy_back: Floats, lost_opportunity_credits: Floats) -> Floats:
    """What a lost opportunity credit has already refunded (our reading).

    >>> covered_buy_back(np.array([7000.0, 1000, -50]), np.array([2500.0, 2500, 2500])).tolist()
    [2500.0, 1000.0, 0.0]
    """
    return np.clip(buy_back, 0, lost_opportunity_credits)


def netted_reserve_profit(profit: Floats, loss: Floats) -> Floats:
    """The last paragraph: reserve profit is netted only against the loss of the interval in which it accrued.

    >>> netted_reserve_profit(np.array([0.0, 8500, 300]), np.array([1000.0, 1000, -20])).tolist()
    [0.0, 1000.0, 0.0]
    """
    return np.clip(loss, 0, profit)


def offsets(account: Account, credits: Floats, reserve_profit: Floats, counted: Bools, segments: Groups) -> Floats:
    """All that comes off: the other `credits` in whole, and the reserve profit. Every interval shares the start."""
    if not reserve_profit.any():
        return credits
    loss = account.running + segments.spread(account.start_up, counted) - account.value - credits
    return credits + netted_reserve_profit(reserve_profit, loss) * counted


def balancing_credits(account: Account, offset: Floats, segments: Groups) -> Floats:
    """By segment."""
    return segment_credit(*map(segments.sums, (account.running + account.start_up, account.value, offset)))
