"""The accuracy score (3.2.2(k)), from ten-second samples of a signal and of the response to it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from solver.arrays import Floats, Ints, ratio
from workbench.case.tables.regulation import SAMPLES
from workbench.settlement.day import Day


def delay_score(delay_min: Floats) -> Floats:
    """3.2.2(k): 1 for a response at once, 0 for one five minutes late."""
    return np.abs((delay_min - 5) / 5)


def correlation_scores(signal: Floats, response: Floats) -> Floats:
    """3.2.2(k): intervals x delays of 0 to 30 samples. It is 0 where either is flat.

    At the end of the record a delay is judged on the samples that are left, if at least half are.
    """
    late = sliding_window_view(np.append(response, np.full(SAMPLES, np.nan)), SAMPLES)
    moved = late[np.arange(0, len(signal), SAMPLES)[:, None] + np.arange(SAMPLES + 1)]
    known = ~np.isnan(moved)
    count = known.sum(axis=-1)

    def centred(values: Floats) -> Floats:
        values = np.where(known, values, 0)
        return known * (values - ratio(values.sum(axis=-1), count)[..., None])

    asked, made = centred(signal.reshape(-1, 1, SAMPLES)), centred(moved)
    spread = np.sqrt((asked**2).sum(axis=-1) * (made**2).sum(axis=-1))
    return np.where((2 * count >= SAMPLES) & (spread > 1e-9), ratio((asked * made).sum(axis=-1), spread), 0)


def energy_score(signal: Floats, response: Floats, hour: Ints) -> Floats:
    """3.2.2(k): 1 less each interval's mean error, as a share of its hour's mean absolute signal. At least 0."""
    size, error = (np.abs(values).reshape(-1, SAMPLES).mean(axis=1) for values in (signal, response - signal))
    hourly_size = ratio(np.bincount(hour, size), np.bincount(hour))[hour]
    return np.where(error > 0, np.maximum(1 - ratio(error, hourly_size, blank=1.0), 0), 1)


def accuracy_score(signal: Floats, response: Floats, hour: Ints) -> Floats:
    """3.2.2(k): for each interval, the mean of the three scores, at the delay that is best for the first two.

    A response that does not move with the signal has no delay to score. A flat signal leaves only the energy score.
    """
    correlation, energy = correlation_scores(signal, response), energy_score(signal, response, hour)
    timing = np.where(correlation > 1e-9, correlation + delay_score(np.linspace(0, 5, SAMPLES + 1)), 0).max(axis=1)
    return np.where(np.ptp(signal.reshape(-1, SAMPLES), axis=1) > 0, (timing + energy) / 3, energy)


def measured_scores(day: Day) -> Floats:
    """T x G: NaN where there is no record."""
    scores = np.full(day.last.dispatch.mw.shape, np.nan)
    for row in day.horizon.rows("regulation_signals") if day.real_time_outcome else ():
        first = row.get("first_interval", 1) - 1
        span = slice(first, first + len(row["signal"]) // SAMPLES)
        signal, response = np.array(row["signal"]), np.array(row["response"])
        scores[span, day.unit(row["unit"])] = accuracy_score(signal, response, day.hour[span])
    return scores
