"""Clears each market of a case in turn."""

from solver.solution import SolverError, TimeLimitError
from workbench import NoSolutionError, Progress
from workbench.case import Case
from workbench.case.clock import markets_of
from workbench.market.grid import build_network, load_scale
from workbench.market.horizon import Horizon
from workbench.market.inputs import MarketInputs
from workbench.market.outcome import Clearing
from workbench.market.real_time import clear_real_time


def clear_markets(case: Case, progress: Progress) -> Clearing:
    horizons = [Horizon(case, market) for market in markets_of(case)]
    network, scale = build_network(horizons[0]), load_scale(horizons)
    try:
        return Clearing(case, {"real_time": clear_real_time(MarketInputs(horizons[0], network, scale), progress)})
    except TimeLimitError:
        seconds = case.setting("time_limit_s")
        raise NoSolutionError(f"No schedule was found within {seconds:g} s. Raise time_limit_s.") from None
    except SolverError as error:
        raise NoSolutionError(f"The solver failed. {error}") from None
