"""The size of a response to a reserve event. Telemetry has a value a minute, from one minute before the event."""

from collections.abc import Sequence

Telemetry = Sequence[float]


def _minutes(telemetry: Telemetry, first: int, last: int) -> Telemetry:
    return telemetry[first + 1 : last + 2]


def generator_response(output: Telemetry, event_min: int) -> float:
    """3.2.3A(k), 3.2.3A.001(g): the rise in ten minutes, less what is lost by the end or by thirty minutes."""
    level = max(_minutes(output, 9, 11))
    if event_min > 11:
        level = min(level, output[min(event_min, 30) + 1])
    return max(level - min(_minutes(output, -1, 1)), 0)


def load_response(consumption: Telemetry, event_min: int) -> float:
    """3.2.3A(k): the same, for a fall in consumption."""
    return generator_response([-mw for mw in consumption], event_min)


def scheduling_load_response(consumption: Telemetry, event_min: int) -> float:
    """3.2.3A.01(c)(iii): starting less ending usage."""
    return max(max(_minutes(consumption, -1, 1)) - ending_usage(consumption, event_min), 0)


def ending_usage(consumption: Telemetry, event_min: int) -> float:
    """3.2.3A.01(c)(iii)."""
    return min(_minutes(consumption, event_min - 1, event_min + 1))


def batch_load_response(consumption: Telemetry, event_min: int, off_cycle_min: float, scheduling: bool) -> float:
    """3.2.3A(l), 3.2.3A.01(c)(iv): the highest load that it takes up and keeps half of in the ten minutes after."""
    if off_cycle_min > (event_min if scheduling else 10):
        return 0
    after = _minutes(consumption, event_min + 1, event_min + 10)
    kept = [mw for minute, mw in enumerate(after) if min(after[minute:]) >= mw / 2]
    ending = ending_usage(consumption, event_min) if scheduling else consumption[event_min + 1]
    return max(max(kept, default=0) - ending, 0)


def started_in_time(output: Telemetry, lead_min: float) -> bool:
    """3.2.3A.01(c)(ii), with the minute's grace that the other measures allow."""
    return max(_minutes(output, -1, int(lead_min) + 1)) > 0
