"""A linear program as arrays."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from solver.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class LinearProgram:
    """Minimize `cost @ x` with `row_low <= matrix @ x <= row_high` and `low <= x <= high`. Never changed in place."""

    matrix: sparse.csr_array
    row_low: Floats
    row_high: Floats
    low: Floats
    high: Floats
    cost: Floats

    def changed(self, columns: Ints | slice | Bools, **values: Floats | float) -> Self:
        """A copy with another `low`, `high` or `cost` in some columns."""
        arrays = {name: getattr(self, name).copy() for name in values}
        for name, value in values.items():
            arrays[name][columns] = value
        return replace(self, **arrays)

    def fixed(self, columns: Ints | slice | Bools, values: Floats | float) -> Self:
        return self.changed(columns, low=values, high=values)

    def with_rows(self, rows: sparse.csr_array, row_low: Floats, row_high: Floats) -> Self:
        """A copy with more rows. Any further columns that they have cost nothing, and cannot be negative."""
        old, added = self.matrix, np.zeros(rows.shape[1] - len(self.cost))
        parts = (
            np.concatenate([old.data, rows.data]),
            np.concatenate([old.indices, rows.indices]),
            np.concatenate([old.indptr, rows.indptr[1:] + old.nnz]),
        )
        matrix = sparse.csr_array(parts, shape=(old.shape[0] + rows.shape[0], rows.shape[1]))
        more = {"row_low": row_low, "row_high": row_high, "low": added, "high": added + np.inf, "cost": added}
        return type(self)(matrix, **{name: np.concatenate([getattr(self, name), more[name]]) for name in more})
