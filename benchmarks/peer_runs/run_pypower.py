"""PYPOWER's DC optimal power flow: `run_pypower.py CASE.m ANSWER.json`."""

import sys

import numpy as np
from answer import Answer, record
from matpowercaseframes import CaseFrames
from pypower.idx_bus import BUS_I, LAM_P
from pypower.idx_gen import APF
from pypower.ppoption import ppoption
from pypower.rundcopf import rundcopf


def solve(source: str) -> Answer:
    frames = CaseFrames(source)
    case = {name: getattr(frames, name).to_numpy(float, copy=True) for name in ("bus", "gen", "branch", "gencost")}
    # PYPOWER takes a narrower matrix for version 1 of the format.
    case["gen"] = np.pad(case["gen"], ((0, 0), (0, APF + 1 - case["gen"].shape[1])))
    # A market limits flows, not angles. The larger cases need more than the default 150 iterations.
    options = ppoption(VERBOSE=0, OUT_ALL=0, OPF_IGNORE_ANG_LIM=True, PDIPM_MAX_IT=1000)
    result = rundcopf(case | {"version": "2", "baseMVA": float(frames.baseMVA)}, options)
    if not result["success"]:
        sys.exit("PYPOWER did not converge.")
    cost = float(result["f"])
    return Answer(cost, cost, {str(int(bus[BUS_I])): float(bus[LAM_P]) for bus in result["bus"]})


if __name__ == "__main__":
    record(solve, *sys.argv[1:])
