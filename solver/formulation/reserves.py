"""Reserve products, and the nested requirements that they serve."""

from typing import Any

import numpy as np
from scipy import sparse

from solver.arrays import Bools, Ints
from solver.formulation.vectors import Held, Output, gather
from solver.problem import PRIMARY, REGULATION, SYNCHRONIZED, THIRTY_MINUTE, Problem
from solver.program.layout import Layout
from solver.program.program import Data, Program, Side


def reserves(program: Program, layout: Layout, units: Output) -> Held:
    cells = layout.varies.size

    def product(name: str, where: Ints, most: Data, offer: Data | None = None) -> Any:
        cost = (lambda p: offer(p).take(where)) if offer else 0.0
        return gather(where, cells) @ program.variable(name, where.size, high=lambda p: most(p).take(where), cost=cost)

    synchronized = product(
        "synchronized",
        np.flatnonzero(layout.online_ten),
        lambda p: p.reserves.online_ten,
        lambda p: p.reserves.offer - p.reserves.rebate,
    )
    online_secondary = product(
        "online_secondary",
        np.flatnonzero(layout.online_thirty),
        lambda p: np.where(p.reserves.barred_from_secondary, 0.0, p.reserves.online_thirty),
        lambda p: np.zeros(p.reserves.offer.shape) - p.reserves.rebate,
    )
    non_synchronized = product(
        "non_synchronized", np.flatnonzero(layout.offline_ten), lambda p: p.reserves.offline_ten * (1 - p.units.on_low)
    )
    offline_secondary = product(
        "offline_secondary",
        np.flatnonzero(layout.offline_thirty),
        lambda p: (p.reserves.offline_thirty - p.reserves.offline_ten) * (1 - p.units.on_low),
    )
    regulation = product(
        "regulation",
        np.flatnonzero(layout.regulates),
        lambda p: p.reserves.regulation,
        lambda p: p.reserves.regulation_offer - p.reserves.rebate,
    )
    # A regulating unit holds no secondary reserve.
    both = layout.regulates & layout.online_thirty
    program.exclude(
        Side(
            "regulation",
            np.flatnonzero(both[layout.regulates]),
            lambda p: np.minimum(p.reserves.regulation, p.output_range)[both],
        ),
        Side(
            "online_secondary",
            np.flatnonzero(both[layout.online_thirty]),
            lambda p: np.minimum(p.reserves.online_thirty, p.output_range)[both],
        ),
        mutual=False,
    )
    held = Held(synchronized, synchronized + online_secondary, regulation, non_synchronized, offline_secondary)
    _capabilities(program, layout, units, held)

    _free_reserve(program, layout, synchronized)

    if layout.condenses.any():
        synchronized = synchronized + program.times(lambda p: p.reserves.condensing, 1 - units.on)
    primary = synchronized + non_synchronized
    effective = (
        program.times(lambda p: p.reserves.regulation_worth, regulation) if layout.regulates.any() else regulation
    )
    thirty = primary + online_secondary + offline_secondary
    _requirements(program, {SYNCHRONIZED: synchronized, PRIMARY: primary, THIRTY_MINUTE: thirty, REGULATION: effective})
    return held


def _capabilities(program: Program, layout: Layout, units: Output, held: Held) -> None:
    """Thirty minutes of ramp include the first ten, and offline reserve needs the unit to be off."""
    shrinks = layout.varies & program.problem.units.scaled & ~program.problem.reserves.standing
    if (limited := np.flatnonzero(layout.thirty_limited & ~shrinks)).size:
        most = program.data(lambda p: np.minimum(p.reserves.online_thirty, p.output_range).take(limited))
        program.require(held.online[limited] <= most)

    def shrink(cells: Ints, mw: Any, capability: Data) -> None:
        """Headroom implies this for whole commitments, but it makes the relaxation much tighter."""
        if cells.size:
            most = program.times(lambda p: np.minimum(capability(p), p.output_range).take(cells), units.on[cells])
            program.require(mw[cells] <= most)

    shrink(np.flatnonzero(layout.ten_limited & shrinks), held.synchronized, lambda p: p.reserves.online_ten)
    shrink(np.flatnonzero(layout.thirty_limited & shrinks), held.online, lambda p: p.reserves.online_thirty)
    shrink(np.flatnonzero(layout.regulates & shrinks), held.regulation, lambda p: p.reserves.regulation)

    ten = np.flatnonzero(layout.offline_ten & layout.varies)
    if ten.size:
        most = program.times(lambda p: p.reserves.offline_ten.take(ten), 1 - units.on[ten])
        program.require(held.non_synchronized[ten] <= most)

    thirty = np.flatnonzero(layout.offline_thirty & layout.varies)
    if thirty.size:
        off = 1 - units.on[thirty]
        most = program.times(lambda p: (p.reserves.offline_thirty - p.reserves.offline_ten).take(thirty), off)
        program.require(held.offline_secondary[thirty] <= most)


def _free_reserve(program: Program, layout: Layout, synchronized: Any) -> None:
    """The offer comes off again for the MW that are free."""
    if (cells := np.flatnonzero(layout.partly_free)).size:
        free = program.variable(
            "free_reserve",
            cells.size,
            high=lambda p: p.reserves.free.take(cells),
            cost=lambda p: -p.reserves.offer.take(cells),
        )
        program.require(free <= synchronized[cells])


def _requirements(program: Program, supply: dict[int, Any]) -> None:
    """Each demand curve: fall short of the extension at one price, and of the requirement itself at another."""
    wanted, intervals = program.problem.reserves, program.problem.intervals
    size = wanted.required.size
    if not size:
        return

    def total(problem: Problem) -> Any:
        return problem.reserves.required + problem.reserves.extension

    # A variable held at its value, so that its reduced cost is the shadow price.
    required = program.variable("required", size, low=total, high=total)
    met = program.variable("shortage", size, cost=lambda p: p.reserves.penalty)
    met += program.variable(
        "extension_shortage", size, high=lambda p: p.reserves.extension, cost=lambda p: p.reserves.extension_penalty
    )

    def counted(service: int, members: Bools) -> Any:
        chosen = sparse.csr_array(members & (wanted.service == service)[:, None], dtype=float)
        return sparse.kron(sparse.eye_array(intervals), chosen, format="csr") @ supply[service]

    limited = wanted.standing & (wanted.standing_share is not None)
    for service in np.unique(wanted.service):
        met += counted(service, wanted.members & ~(limited & (service == THIRTY_MINUTE)))
    if limited.any():
        standing = program.variable("standing", size, high=lambda p: p.reserves.standing_share * p.reserves.required)
        program.require(standing <= counted(THIRTY_MINUTE, wanted.members & limited))
        met += standing
    program.require(met >= required)
