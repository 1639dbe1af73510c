"""The three-pivotal-supplier test (6.4.1(f); for regulation, 3.2.2A.1)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Floats
from workbench.rules.rule_sets import Rules
from workbench.rules.thresholds import exceeds, reaches

REGULATION_TEST = "regulation"  # its name among the constraints that are tested. A sub-zone's adds " in ZONE"


def is_regulation_test(constraint: str) -> bool:
    return constraint.partition(" in ")[0] == REGULATION_TEST


@dataclass(frozen=True)
class Supplier:
    name: str
    effective_mw: float
    residual_supply_index: float

    @property
    def passed(self) -> bool:
        return bool(exceeds(self.residual_supply_index, 1.0))


@dataclass(frozen=True)
class PivotalTest:
    need_mw: float
    clearing_cost: float  # NaN if there is no supply
    suppliers: list[Supplier]  # those in the relevant market, largest first

    @property
    def failing(self) -> list[str]:
        return [supplier.name for supplier in self.suppliers if not supplier.passed]


def three_pivotal_suppliers(need_mw: float, mw: Floats, cost: Floats, owner: NDArray[Any], rules: Rules) -> PivotalTest:
    """Tests blocks of effective MW at effective costs. The market is all supply up to 150% of the cost that clears.

    >>> mw, cost = np.array([[100.0, 90, 80, 70, 70, 300], [20, 22, 24, 25, 33, 40]])
    >>> test = three_pivotal_suppliers(150, mw, cost, np.array(list("ABCDEF")), Rules())
    >>> test.clearing_cost, test.failing, test.suppliers[-1].residual_supply_index
    (22.0, ['A', 'B', 'C', 'D', 'E'], 1.0)
    """
    if not len(mw):
        return PivotalTest(need_mw, np.nan, [])
    order = np.argsort(cost)
    enough = reaches(np.cumsum(mw[order]), need_mw - 1e-6)
    clearing_cost = float(cost[order][np.argmax(enough) if enough.any() else -1])
    in_market = ~exceeds(cost, rules.relevant_market_multiple * clearing_cost)
    names, group = np.unique(owner[in_market], return_inverse=True)
    supply = np.round(np.bincount(group, mw[in_market]), 9)
    ranked = np.argsort(-supply, kind="stable")
    sizes = np.pad(supply[ranked], (0, 3))
    # The two largest are tested with the third, and so carry its index.
    residual = np.maximum(sizes.sum() - sizes[0] - sizes[1] - np.minimum(sizes, sizes[2]), 0)
    suppliers = [
        Supplier(str(names[index]), float(size), float(left / need_mw))
        for index, size, left in zip(ranked, sizes, residual)
    ]
    return PivotalTest(need_mw, clearing_cost, suppliers)
