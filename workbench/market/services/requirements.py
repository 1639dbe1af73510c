"""The reserve requirements of one market, with their demand curves."""

from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from solver.arrays import Bools, Floats, Ints
from solver.problem import REGULATION, THIRTY_MINUTE
from workbench.case.lookups import reserve_zones
from workbench.case.tables.reserves import SERVICES
from workbench.market.events import events
from workbench.market.horizon import Horizon
from workbench.market.services.rtor_inputs import rtor_by_interval, rtor_of
from workbench.market.services.zones import stated_requirements, units_in_zone
from workbench.rules.price_caps import reserve_price_caps


@dataclass(frozen=True, eq=False)
class Requirements:
    zone: list[str]  # R
    service: Ints  # R
    members: Bools  # R x G
    mw: Floats  # T x R; 0 is no requirement
    priced_mw: Floats  # in the pricing run, where an emergency action raises it beyond all supply
    extension: Floats
    penalty: Floats
    extension_penalty: Floats
    price_caps: Floats  # T x products


def build_requirements(horizon: Horizon) -> Requirements:
    rules, stated, zones = horizon.rules, stated_requirements(horizon), reserve_zones(horizon.case)
    raised = _raised_by_actions(horizon, stated)
    keys = sorted({*stated, *raised}, key=lambda key: (zones.index(key[0]), SERVICES.index(key[1])))
    mw, extension, penalty = np.zeros((3, horizon.count, len(keys)))
    emergency_mw = horizon.series("reserve_requirements", "emergency_mw")
    for place, (zone, name) in enumerate(keys):
        if (zone, name) not in stated:
            penalty[:, place] = getattr(rules, f"{name}_penalty")
            continue
        index, given = stated[zone, name]
        row = horizon.rows("reserve_requirements")[index]
        mw[:, place] = _from_calculator(horizon, row.get("basis"), given)
        penalty[:, place] = row.get("penalty", getattr(rules, f"{name}_penalty"))
        if step := getattr(rules, f"{name}_extension_mw", 0):
            extension[:, place] = (step + emergency_mw[:, index]) * (mw[:, place] > 0)
    service = np.array([SERVICES.index(name) for _, name in keys], dtype=int)
    members = np.array([units_in_zone(horizon, zone) for zone, _ in keys], bool)
    in_action = (
        np.array([raised.get(key, np.zeros(horizon.count, bool)) for key in keys], bool).reshape(-1, horizon.count).T
    )
    in_action &= (service != THIRTY_MINUTE) | (mw > 0) | rules.actions_short_thirty_minute
    capacity = np.fmax(horizon.series("units", "eco_max").max(axis=0), horizon.numbers("units", "emergency_max"))
    beyond_all_supply = np.abs(capacity).sum() + np.abs(horizon.series("units", "eco_min")).max(axis=0).sum() + 1
    return Requirements(
        [zone for zone, _ in keys],
        service,
        members.reshape(len(keys), len(horizon.names("units"))),
        mw,
        np.where(in_action, np.maximum(mw, beyond_all_supply), mw),
        extension,
        penalty,
        np.minimum(penalty, rules.extension_penalty),
        _price_caps(horizon, service, np.where(mw > 0, penalty, np.nan)),
    )


def _raised_by_actions(horizon: Horizon, stated: Container[tuple[str, str]]) -> dict[tuple[str, str], Bools]:
    """The intervals in which a voltage reduction or load dump holds each zone and service short (2.5.1)."""
    raised: dict[tuple[str, str], Bools] = {}
    for row, when in events(horizon, "emergency_actions"):
        for service in SERVICES[:REGULATION] if row["action"] != "maximum_generation" else ():
            key = row["zone"], service
            if service != "thirty_minute" or key in stated or horizon.rules.actions_short_thirty_minute:
                raised[key] = raised.get(key, when) | when
    return raised


def _from_calculator(horizon: Horizon, basis: str | None, given: Floats) -> Floats | float:
    if basis == "rtor":
        return rtor_by_interval(horizon)
    rtor = rtor_of(horizon.case) if basis == "dasr" else None
    return rtor.dasr_mw if rtor else given


def _price_caps(horizon: Horizon, service: Ints, penalty: Floats) -> Floats:
    """The thirty-minute factor counts only while there is such a requirement."""
    factors = np.empty((horizon.count, REGULATION))
    for each, name in enumerate(SERVICES[:REGULATION]):
        stated = np.fmax.reduce(penalty[:, service == each], axis=1, initial=np.nan)
        otherwise = 0 if each == THIRTY_MINUTE else getattr(horizon.rules, f"{name}_penalty")
        factors[:, each] = np.where(np.isnan(stated), otherwise, stated)
    return reserve_price_caps(horizon.rules, factors)
