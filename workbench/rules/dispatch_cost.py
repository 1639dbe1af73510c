"""The costs by which real time chooses between a capped unit's schedules (6.4.1(g))."""

from solver.arrays import Floats


def hourly_dispatch_cost(price_at_eco_min: Floats, eco_min: Floats, no_load: Floats) -> Floats:
    """
    >>> hourly_dispatch_cost(40, 50, 300)
    2300
    """
    return price_at_eco_min * eco_min + no_load


def total_dispatch_cost(hourly: Floats, min_run_hours: Floats, start_up: Floats) -> Floats:
    """For a unit that is being committed, 6.4.1(g)(i).

    >>> total_dispatch_cost(2300, 2, 1000)
    5600
    """
    return hourly * min_run_hours + start_up
