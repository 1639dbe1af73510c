"""The model, in CVXPY: one formulation for both runs of both markets, and one family of constraints a function.

Variables are flat vectors over cells (interval by interval, unit by unit), and sparse matrices pick and sum them:
an expression for each unit or hour would be far slower to compile. Line limits and losses are added later, and
only where they matter, by `solver.network.limits`.
"""

from solver.formulation.balance import balance
from solver.formulation.output import output, unit_limits
from solver.formulation.ramps import ramps
from solver.formulation.reserves import reserves
from solver.formulation.storage import charging, storage
from solver.formulation.switching import switching
from solver.problem import Problem
from solver.program.layout import Layout
from solver.program.program import Program


def formulate(problem: Problem, layout: Layout, reusable: bool) -> Program:
    program = Program(problem, reusable)
    units = output(program, layout)
    held = reserves(program, layout, units)
    charge = charging(problem, balance(program, units))
    unit_limits(program, layout, units, held, charge)
    if problem.chronology is not None:
        switches = switching(program, layout, problem.chronology, units, held)
        ramps(program, layout, problem.chronology, units, held, switches)
    if problem.storage is not None:
        storage(program, layout, units, held, charge)
    return program
