"""Comparisons with the tariff's thresholds, which forgive rounding noise of one part in a billion."""

from typing import Any

NOISE = 1e-9


def exceeds(value: Any, threshold: Any) -> Any:
    """Whether a number, or each of an array, is over a threshold.

    >>> exceeds(1000.0000000001, 1000), exceeds(1000.01, 1000)
    (False, True)
    """
    return value > threshold + NOISE * (abs(threshold) + NOISE)


def reaches(value: Any, threshold: Any) -> Any:
    """Whether a number, or each of an array, is at least a threshold.

    >>> reaches(0.3, 0.1 + 0.2)
    True
    """
    return value >= threshold - NOISE * (abs(threshold) + NOISE)
