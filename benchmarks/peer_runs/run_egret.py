"""Egret's tight unit commitment, solved by HiGHS: `run_egret.py CASE.json ANSWER.json`."""

import sys

import highspy  # noqa: F401  # imported before the clock starts
import pyomo.environ  # noqa: F401
from answer import GAP, Answer, record
from egret.models.unit_commitment import create_tight_unit_commitment_model
from egret.parsers.pglib_uc_parser import create_ModelData
from pyomo.contrib.appsi.solvers import Highs


def solve(source: str) -> Answer:
    model = create_tight_unit_commitment_model(create_ModelData(source), network_constraints="copperplate_power_flow")
    solver = Highs()
    solver.config.mip_gap = GAP
    result = solver.solve(model)
    return Answer(result.best_feasible_objective, result.best_objective_bound)


if __name__ == "__main__":
    record(solve, *sys.argv[1:])
