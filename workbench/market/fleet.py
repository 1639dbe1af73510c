"""The case's units, as arrays."""

from enum import IntEnum

import numpy as np

from workbench.case.unit_tables import COMMITMENTS
from workbench.market.horizon import Horizon
from workbench.rules.eligibility import why_never_eligible


class Status(IntEnum):
    """The `commitment` column, in the order of its choices."""

    ECONOMIC = 0
    COMMITTED = 1
    SELF_SCHEDULED = 2
    OFFLINE = 3
    UNAVAILABLE = 4


class Fleet:
    """T x G for what a profile can change, and G for the rest. Times are minutes."""

    def __init__(self, horizon: Horizon) -> None:
        def numbers(column: str, blank: float = np.nan) -> np.ndarray:
            return horizon.numbers("units", column, blank)

        self.names = horizon.names("units")
        self.bus = horizon.indices("units", "bus")
        self.type = horizon.text("units", "type")
        self.load_response = self.type == "load_response"
        self.emergency = self.type == "emergency"
        self.local_protection = horizon.flags("units", "local_protection")
        self.never_eligible = np.array(
            [why_never_eligible(row, horizon.rules) for row in horizon.rows("units")], object
        )
        self.fast_start = self.never_eligible == ""

        words = horizon.compact_series("units", "commitment")
        status = np.select([words == word for word in COMMITMENTS], list(Status))
        self.status = np.broadcast_to(status, (horizon.count, len(self.names)))
        self.eco_max = horizon.series("units", "eco_max")
        # A derated unit's minimum comes down with its maximum.
        self.eco_min = np.minimum(horizon.series("units", "eco_min"), self.eco_max)

        self.ramp_rate = numbers("ramp_rate", np.inf)
        self.stated_lead_min = numbers("notification_min") + numbers("start_up_min")
        self.lead_min = numbers("notification_min") + numbers("start_up_min", 0)
        # Load response is "down" while it supplies MW, so its minimum down time is its minimum run.
        self.min_run_min = np.where(self.load_response, numbers("min_down_min"), numbers("min_run_min"))
        self.min_down_min = np.where(self.load_response, 0, numbers("min_down_min"))

        online, offline = numbers("minutes_online"), numbers("minutes_offline")
        must_run = np.isin(self.status[0], (Status.COMMITTED, Status.SELF_SCHEDULED))
        self.was_on = np.where(np.isnan(online), must_run & ~(offline > 0), online > 0)
        self.minutes_before = np.nan_to_num(np.where(self.was_on, online, offline), nan=np.inf)
        self.initial_mw = numbers("initial_mw")
