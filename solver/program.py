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

_PARAMETER_SIZE = 1000


class Program:
    """Variables, each with its bounds and cost, and CVXPY constraints between them.

    Numbers are given as functions of the problem. In a `reusable` program those inside constraints become CVXPY
    parameters; otherwise they are constants, which compile faster. Bounds and costs go straight to HiGHS.
    """

    def __init__(self, problem: Problem, reusable: bool) -> None:
        self.problem = problem
        self._reusable = reusable
        self._variables: dict[str, tuple[cp.Variable, dict[str, Numbers]]] = {}
        self._parameters: list[tuple[list[tuple[slice, Any]], Data]] = []
        self._constraints: list[cp.Constraint] = []
        self._compiled: cp.Problem | None = None
        self._columns: dict[str, slice] = {}

    def variable(self, name: str, size: int, low: Numbers = 0.0, high: Numbers = np.inf, cost: Numbers = 0.0) -> Any:
        """A vector of variables. One of size 0 is an empty constant, and drops out of any sum."""
        if not size:
            return np.zeros(0)
        self._variables[name] = cp.Variable(size, name=name), {"low": low, "high": high, "cost": cost}
        return self._variables[name][0]

    def _parts(self, numbers: Data) -> list[tuple[slice, Any]]:
        """The numbers as one constant, or as parameters. CVXPY's time to compile a parameter grows with its square."""
        values = np.ravel(numbers(self.problem)).astype(float)
        if not self._reusable or not values.size:
            return [(slice(None), values)]
        places = [slice(first, first + _PARAMETER_SIZE) for first in range(0, values.size, _PARAMETER_SIZE)]
        self._parameters.append(([(place, cp.Parameter(values[place].size)) for place in places], numbers))
        return self._parameters[-1][0]

    def data(self, numbers: Data) -> Any:
        parts = [part for _, part in self._parts(numbers)]
        return parts[0] if len(parts) == 1 else cp.hstack(parts)

    def times(self, numbers: Data, expression: Any) -> Any:
        parts = self._parts(numbers)
        if len(parts) == 1:
            return cp.multiply(parts[0][1], expression)
        return cp.hstack([cp.multiply(part, expression[place]) for place, part in parts])

    def require(self, *constraints: cp.Constraint) -> None:
        self._constraints += constraints

    def columns(self, name: str) -> slice:
        """Where a variable lies in the linear program. Empty if the problem did not need it."""
        return self._columns.get(name, slice(0, 0))

    def linear_program(self, problem: Problem) -> LinearProgram:
        if self._compiled is None:
            everything = cp.sum(cp.hstack([variable for variable, _ in self._variables.values()]))
            self._compiled = cp.Problem(cp.Minimize(everything), self._constraints)
        for parts, numbers in self._parameters:
            current = np.ravel(numbers(problem)).astype(float)
            for place, parameter in parts:
                parameter.save_value(current[place])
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
