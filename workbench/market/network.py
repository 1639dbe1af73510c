"""The case's lines, as the solver's network."""

import numpy as np

from solver.network.factors import SWITCH_REACTANCE, Network, SingularNetworkError
from workbench.case import CaseError, Problem
from workbench.market.horizon import Horizon


def build_network(horizon: Horizon) -> Network:
    """MATPOWER's conventions: susceptance is 1 / (reactance x tap), and a tap of 0 means none."""
    base, tap = horizon.case.setting("base_mva"), horizon.numbers("lines", "tap", blank=0)
    reactance = horizon.numbers("lines", "reactance") * np.where(tap == 0, 1, tap)
    reactance = np.where(np.abs(reactance) < SWITCH_REACTANCE, SWITCH_REACTANCE, reactance)
    in_service = horizon.flags("lines", "in_service")
    interfaces = np.zeros((len(horizon.names("interfaces")), len(reactance)))
    members = tuple(horizon.indices("interface_lines", column) for column in ("interface", "line"))
    interfaces[members] = horizon.numbers("interface_lines", "weight")
    try:
        return Network(
            len(horizon.names("buses")),
            (horizon.indices("lines", "from_bus"), horizon.indices("lines", "to_bus")),
            susceptance=in_service * base / reactance,
            shift=np.radians(horizon.numbers("lines", "shift_deg")),
            loss_factor=horizon.numbers("lines", "resistance") / base * in_service * horizon.case.setting("losses"),
            contingency=horizon.flags("lines", "contingency"),
            interfaces=interfaces,
        )
    except SingularNetworkError:
        names = ", ".join(horizon.text("lines", "name")[reactance < 0][:10])
        cause = f"the negative reactances ({names}) cancel the others exactly, so the flows have no solution."
        raise CaseError([Problem(cause, "lines", columns=("reactance",))]) from None
