"""The vectors that the families of constraints share, and the matrices that move between them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from solver.arrays import Floats, Ints


@dataclass(frozen=True)
class Output:
    on: Any  # by cell
    mw: Any  # by cell
    slots: Ints  # the offer segments in use...
    filled: Any  # ...and the MW in each


@dataclass(frozen=True)
class Held:
    """Reserve by cell. A kind that nobody holds is a constant."""

    synchronized: Any
    online: Any  # synchronized and secondary
    regulation: Any
    non_synchronized: Any
    offline_secondary: Any


@dataclass(frozen=True)
class Switching:
    """By cell. Constants for the units whose commitment is not decided here."""

    starts: Any
    stops: Any


def gather(rows: Ints, count: int, weights: Floats | float = 1.0) -> sparse.csc_array:
    """The matrix that adds item i of a vector, weighted, into row `rows[i]` of `count`.

    >>> (gather(np.array([2, 0, 2]), 3) @ np.array([1, 2, 4])).tolist()
    [2.0, 0.0, 5.0]
    """
    return sparse.csc_array((np.full(len(rows), weights), rows, np.arange(len(rows) + 1)), shape=(count, len(rows)))


def in_each_interval(indices: Ints, width: int, intervals: int) -> Ints:
    """Where these columns lie once a T x `width` array is flattened."""
    return (np.arange(intervals)[:, None] * width + indices).ravel()


def earlier(values: Floats, first: Floats) -> Floats:
    """A T x G array one interval earlier."""
    return np.vstack([first, values[:-1]])


def delayed(expression: Any, first: Floats) -> Any:
    """Each cell's value one interval earlier."""
    size = expression.shape[0]
    return sparse.eye_array(size, k=-len(first), format="csr") @ expression + np.pad(first, (0, size - len(first)))
