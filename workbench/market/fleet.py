"""The case's units, as arrays."""

from enum import IntEnum
from functools import cached_property

import numpy as np

from solver.arrays import Bools, Floats, Ints
from workbench.case.tables.units import COMMITMENTS
from workbench.market.events import events
from workbench.market.horizon import Horizon
from workbench.market.services.zones import units_in_zone
from workbench.rules.eligibility import why_never_eligible
from workbench.rules.thresholds import reaches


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
        self.hydro = np.isin(self.type, ("hydro", "pumped_storage"))
        self.spilling = horizon.series("units", "spilling").astype(bool)
        self.emergency = (self.type == "emergency") | horizon.flags("units", "emergency_only")
        self.local_protection = horizon.flags("units", "local_protection")
        self.never_eligible = np.array(
            [why_never_eligible(row, horizon.rules) for row in horizon.rows("units")], object
        )
        self.fast_start = self.never_eligible == ""

        words = horizon.compact_series("units", "commitment")
        status = np.select([words == word for word in COMMITMENTS], list(Status))
        self.status = np.broadcast_to(status, (horizon.count, len(self.names)))
        self.eco_max = horizon.series("units", "eco_max")
        must_run = np.isin(self.status[0], (Status.COMMITTED, Status.SELF_SCHEDULED))
        self.derated_to = np.full(self.eco_max.shape, np.inf)  # by an outage
        self._apply_events(horizon)
        # A derated unit's minimum comes down with its maximum.
        self.eco_min = np.minimum(horizon.series("units", "eco_min"), self.eco_max)
        self.stated_min, self.stated_max = self.eco_min, self.eco_max  # before any instruction
        self.instructed = np.zeros(self.eco_max.shape, bool)
        self._apply_instructions(horizon)

        self.ramp_rate = numbers("ramp_rate", np.inf)
        self.ramp_down_rate = np.where(np.isnan(numbers("ramp_down_rate")), self.ramp_rate, numbers("ramp_down_rate"))
        self.start_up_mw, self.shut_down_mw = numbers("start_up_mw", np.inf), numbers("shut_down_mw", np.inf)
        cold = numbers("cold_after_min")
        self.cooled_after_min = np.stack([np.minimum(numbers("intermediate_after_min"), cold), cold])
        self.most_starts = numbers("max_daily_starts", np.inf)
        self.stated_lead_min = numbers("notification_min") + numbers("start_up_min")
        self.lead_min = numbers("notification_min") + numbers("start_up_min", 0)
        # Load response is "down" while it supplies MW, so its minimum down time is its minimum run.
        self.min_run_min = np.where(self.load_response, numbers("min_down_min"), numbers("min_run_min"))
        self.min_down_min = np.where(self.load_response, 0, numbers("min_down_min"))

        online, offline = numbers("minutes_online"), numbers("minutes_offline")
        self.was_on = np.where(np.isnan(online), must_run & ~(offline > 0), online > 0)
        self.minutes_before = np.nan_to_num(np.where(self.was_on, online, offline), nan=np.inf)
        self.initial_mw = numbers("initial_mw")
        self.hard_max = self._hard_max(horizon)

        self.stores = numbers("storage_mwh", 0) > 0

    @cached_property
    def must_run(self) -> Bools:
        return (self.status == Status.COMMITTED) | (self.status == Status.SELF_SCHEDULED)

    def start_kind(self, minutes_off: Floats) -> Ints:
        """0 for a hot start, 1 for an intermediate one and 2 for a cold one."""
        return reaches(minutes_off, self.cooled_after_min).sum(axis=0)

    def _hard_max(self, horizon: Horizon) -> Floats:
        """A maximum holds at once. Only a unit that begins above a fixed one has time to come down to it."""
        elapsed = horizon.minutes * np.arange(1, horizon.count + 1)[:, None]
        lingers = self.was_on & ~horizon.has_profile("units", "eco_max")
        descent = np.where(lingers, self.initial_mw - elapsed * self.ramp_down_rate, np.nan)
        return np.minimum(np.fmax(self.stated_max, descent), self.derated_to)

    def _apply_events(self, horizon: Horizon) -> None:
        emergency_max = horizon.numbers("units", "emergency_max")
        for row, when in events(horizon, "emergency_actions"):
            if row["action"] == "maximum_generation":
                raised = when[:, None] & units_in_zone(horizon, row["zone"])
                self.eco_max = np.where(raised, np.fmax(self.eco_max, emergency_max), self.eco_max)
        for row, when in events(horizon, "outages"):
            hit = self._cells(horizon, row["unit"], when)
            if row.get("eco_max"):
                self.derated_to[hit] = np.minimum(self.derated_to[hit], row["eco_max"])
            else:
                self.status = np.where(hit, Status.UNAVAILABLE, self.status)
        self.eco_max = np.minimum(self.eco_max, self.derated_to)

    def _apply_instructions(self, horizon: Horizon) -> None:
        for row, when in events(horizon, "instructions"):
            hit = self._cells(horizon, row["unit"], when) & (self.status != Status.UNAVAILABLE)
            self.instructed |= hit
            if row["action"] == "raise":
                self.eco_min = np.where(hit, np.clip(row["mw"], self.eco_min, self.eco_max), self.eco_min)
                self.status = np.where(hit & (self.status != Status.SELF_SCHEDULED), Status.COMMITTED, self.status)
            elif row["mw"] == 0:
                self.status = np.where(hit, Status.OFFLINE, self.status)
            else:
                self.eco_max = np.where(hit, np.minimum(self.eco_max, row["mw"]), self.eco_max)
                self.eco_min = np.minimum(self.eco_min, self.eco_max)

    def _cells(self, horizon: Horizon, unit: str, when: Bools) -> Bools:
        return when[:, None] & (np.arange(len(self.names)) == horizon.place("units")[unit])
