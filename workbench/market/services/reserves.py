"""What each unit can hold of each reserve product, and on what terms (3.2.3A, 3.2.3A.001)."""

import numpy as np

from solver.arrays import Bools, Floats, ratio
from workbench.market.events import events
from workbench.market.fleet import Fleet, Status
from workbench.market.horizon import Horizon
from workbench.rules.reserve_capability import offline_capability


class ReserveOffers:
    """T x G. Online capability leaves headroom aside, and the thirty-minute MW include the ten-minute ones."""

    def __init__(self, horizon: Horizon, fleet: Fleet) -> None:
        rules, available = horizon.rules, fleet.status != Status.UNAVAILABLE
        limit = np.where(available & ~fleet.emergency, horizon.series("units", "reserve_limit_mw", blank=np.inf), 0)
        times = rules.primary_response_min, rules.secondary_response_min
        self.offer = horizon.series("units", "reserve_offer")
        self.shares_ramp = horizon.market == "day_ahead" and horizon.case.setting("reserve_shares_ramp")
        condenses, self.condensing = _condensers(horizon, available & ~fleet.load_response)

        def from_rest(minutes: float, lead_min: Floats) -> Floats:
            return np.minimum(
                offline_capability(minutes, lead_min, fleet.ramp_rate, fleet.eco_min, fleet.eco_max), limit
            )

        def online(minutes: float) -> Floats:
            running = limit if self.shares_ramp else np.minimum(minutes * fleet.ramp_rate if minutes else 0, limit)
            # Load response holds reserve while it still consumes, and then needs its lead time.
            return np.where(fleet.load_response & ~fleet.must_run, from_rest(minutes, fleet.lead_min), running)

        self.online_ten, self.online_thirty = map(online, times)
        self.offline_ten, self.offline_thirty = (
            from_rest(minutes, fleet.stated_lead_min) * ~(condenses | fleet.load_response) for minutes in times
        )
        self.energy_use_mw = np.zeros(len(fleet.names))
        self.energy_use_mw[horizon.indices("reserve_energy_use", "unit")] = horizon.numbers("reserve_energy_use", "mw")
        self.energy_use_mw *= ~fleet.load_response  # which has no opportunity cost, 3.2.3A(e)
        most = np.minimum(self.online_ten, fleet.eco_max - fleet.eco_min)
        self.energy_use = ratio(self.energy_use_mw, most)  # for each MW that it can hold
        self.has_tier_1 = rules.tiered_reserve & ~fleet.load_response & (self.energy_use_mw == 0)
        in_dasr = rules.tiered_reserve and horizon.market == "day_ahead"
        self.load_response_share = rules.dasr_load_response_share if in_dasr else None  # 3.2.3A.01(a)


def _condensers(horizon: Horizon, available: Bools) -> tuple[Bools, Floats]:
    """Who condenses whenever it is off, and the synchronized reserve that this gives (3.2.3B(i), 3.2.3C(b))."""
    condenses, mw = np.zeros(available.shape, bool), np.zeros(available.shape)
    for row, when in events(horizon, "condensing"):
        unit = horizon.place("units")[row["unit"]]
        condenses[when, unit], mw[when, unit] = True, row.get("synchronized_mw", 0)
    return condenses, mw * available
