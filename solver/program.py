"""Turns a CVXPY formulation into arrays for HiGHS: compiled once, then filled with each problem's numbers."""

from collections.abc import Callable
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from solver.arrays import Floats
from solver.highs import LinearProgram
from solver.problem import Problem

Data = Callable[[Problem], Any]
Numbers = Data | Floats | float


class Program:
    """Variables, each with its bounds and cost, and CVXPY constraints between them.

    Numbers are given as functions of the problem. In a `reusable` program those inside constraints become CVXPY
    parameters; otherwise they are constants, which compile faster. Bounds and costs go straight to HiGHS.
    """

    def __init__(self, problem: Problem, reusable: bool) -> None:
        self.problem = problem
        self._reusable = reusable
        self._variables: dict[str, tuple[cp.Variable, dict[str, Numbers]]] = {}
        self._parameters: list[tuple[cp.Parameter, Data]] = []
        self._constraints: list[cp.Constraint] = []
        self._compiled: cp.Problem | None = None
        self._columns: dict[str, slice] = {}

    def variable(self, name: str, size: int, low: Numbers = 0.0, high: Numbers = np.inf, cost: Numbers = 0.0) -> Any:
        """A vector of variables. One of size 0 is an empty constant, and drops out of any sum."""
        if not size:
            return np.zeros(0)
        self._variables[name] = cp.Variable(size, name=name), {"low": low, "high": high, "cost": cost}
        return self._variables[name][0]

    def data(self, numbers: Data) -> Any:
        values = np.ravel(numbers(self.problem)).astype(float)
        if not self._reusable or not values.size:
            return values
        self._parameters.append((cp.Parameter(values.size), numbers))
        return self._parameters[-1][0]

    def times(self, numbers: Data, expression: Any) -> Any:
        return cp.multiply(self.data(numbers), expression)

    def require(self, *constraints: cp.Constraint) -> None:
        self._constraints += constraints

    def columns(self, name: str) -> slice:
        """Where a variable lies in the linear program. Empty if the problem did not need it."""
        return self._columns.get(name, slice(0, 0))

    def linear_program(self, problem: Problem) -> LinearProgram:
        if self._compiled is None:
            everything = cp.sum(cp.hstack([variable for variable, _ in self._variables.values()]))
            self._compiled = cp.Problem(cp.Minimize(everything), self._constraints)
        for parameter, numbers in self._parameters:
            parameter.save_value(np.ravel(numbers(problem)).astype(float))
        data = self._compiled.get_problem_data(cp.HIGHS, canon_backend=cp.COO_CANON_BACKEND)[0]

        matrix = sparse.csr_array(data["A"])
        arrays: dict[str, Floats] = {name: np.empty(matrix.shape[1]) for name in ("low", "high", "cost")}
        for name, (variable, attributes) in self._variables.items():
            first = data["param_prob"].var_id_to_col[variable.id]
            self._columns[name] = slice(first, first + variable.size)
            for attribute, numbers_or_one in attributes.items():
                values = numbers_or_one(problem) if callable(numbers_or_one) else numbers_or_one
                arrays[attribute][self._columns[name]] = np.ravel(values)
        row_high = np.array(data["b"], dtype=float)
        row_low = np.where(np.arange(len(row_high)) < data["dims"].zero, row_high, -np.inf)
        return LinearProgram(matrix, row_low, row_high, **arrays)
