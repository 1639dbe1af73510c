"""The stretches of time over which a make-whole credit is reckoned (3.2.3(b), (e)). Arrays are T x G."""

from functools import cached_property
from typing import Self

import numpy as np

from solver.arrays import Bools, Floats, Ints, latest, ratio


class Groups:
    """Cells with the same number belong together. 0 is no group.

    >>> groups = Groups(np.array([[1], [1], [0], [2]]))
    >>> groups.total(np.array([[1.0], [2], [4], [8]])).ravel().tolist()
    [3.0, 3.0, 0.0, 8.0]
    """

    def __init__(self, number: Ints) -> None:
        self.number, self.count = number, int(number.max(initial=0)) + 1

    @classmethod
    def unbroken(cls, inside: Bools, goes_on: Bools) -> Self:
        """A new group begins wherever a cell does not go on from the one before."""
        return cls((inside & ~goes_on).T.cumsum().reshape(inside.shape[::-1]).T * inside)

    def sums(self, values: Floats) -> Floats:
        """By group."""
        sums = np.bincount(self.number.ravel(), np.broadcast_to(values, self.number.shape).ravel(), self.count)
        sums[0] = 0
        return sums

    def total(self, values: Floats) -> Floats:
        """In each cell, the sum over its group."""
        return self.sums(values)[self.number]

    def any(self, flags: Bools) -> Bools:
        return self.total(flags) > 0

    def spread(self, amounts: Floats, weights: Floats) -> Floats:
        """Each group's sum of the amounts, shared among its cells by weight."""
        return ratio(self.sums(amounts), self.sums(weights))[self.number] * weights

    def after(self, flags: Bools) -> Bools:
        """Whether the nearest flag before a cell is in its group."""
        last = before(latest(flags), -1)
        return (last >= 0) & (np.take_along_axis(self.number, np.maximum(last, 0), 0) == self.number)


def before(values: Floats, first: Floats | float = False) -> Floats:
    """Each cell's value in the interval before."""
    return np.vstack([np.broadcast_to(first, values[:1].shape), values[:-1]])


class Segments:
    """A commitment is a real-time run together with the day-ahead schedule that it overlaps, run or not.

    Each day it has two segments. The first is its day-ahead schedule, or its minimum run if that is longer. The second
    is any time before or after. `min_run` is in intervals, and `owed` is what is left of it at the outset.

    >>> on, scheduled = np.array([[1, 1, 1, 0, 0, 1, 1], [0, 1, 1, 1, 0, 0, 0]], bool)[..., None]
    >>> Segments(on, scheduled, np.array([1]), np.array([1]), np.zeros(7, int)).segment.ravel().tolist()
    [2, 1, 1, 1, 0, 1, 2]
    """

    def __init__(self, on: Bools, scheduled: Bools, min_run: Floats, owed: Floats, date: Ints) -> None:
        self.on, self.scheduled, self._date = on, scheduled, date
        inside, goes_on = on | scheduled, (on & before(on)) | (scheduled & before(scheduled))
        self.runs = Groups.unbroken(on, on & before(on))
        self.commitments = Groups.unbroken(inside, goes_on)
        self.daily = Groups.unbroken(inside, goes_on & (np.diff(date, prepend=0) == 0)[:, None])

        began = latest(on & ~before(on))
        minimum = np.where(began > 0, min_run, owed)
        within = on & (np.arange(len(on))[:, None] - began < minimum)
        first = scheduled | (within & (minimum > self.commitments.total(scheduled)))
        self.segment: Ints = inside * (2 - first)
        self.groups = Groups(2 * self.daily.number - first)

    @cached_property
    def days(self) -> Groups:
        """Each unit's day-ahead schedule for each operating day."""
        units = self.on.shape[1]
        return Groups((self._date[:, None] * units + np.arange(1, units + 1)) * self.scheduled)

    def booked(self, start_up: Floats, starts: Bools) -> Floats:
        """A start that is early or late for its day-ahead schedule is that schedule's start, and Segment 1's."""
        whole = self.commitments
        moves = starts & ~whole.after(self.on) & whole.any(self.scheduled)
        return start_up * ~moves + whole.total(start_up * moves) * (self.scheduled & ~whole.after(self.scheduled))
