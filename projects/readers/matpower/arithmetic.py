"""Works out the plain arithmetic with which some files rescale their data. It is parsed, never run."""

import ast
import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

Block = list[list[float]]

# MATPOWER's names for the columns of bus, gen, branch and gencost.
_COLUMN_NAMES = (
    "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
    "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN",
    "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
    "MODEL STARTUP SHUTDOWN NCOST COST",
)
COLUMNS = {name: place for names in _COLUMN_NAMES for place, name in enumerate(names.split(), 1)}
# MATPOWER keeps these apart, because they reuse names at other places.
DC_LINE_COLUMNS = {"F_BUS": 1, "T_BUS": 2, "BR_STATUS": 3, "PMIN": 10, "PMAX": 11}
_CONSTANTS = COLUMNS | {"pi": math.pi, "Inf": math.inf, "inf": math.inf}
_FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "asin", "acos", "atan")}
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
}
_PLAIN = re.compile(r"[\w\s.,:+\-*/^()\[\]]{1,500}", re.ASCII)
_ALL = "__all__"


@dataclass
class Matrix:
    rows: Block
    lines: list[int]  # the line of the file on which each row starts


@dataclass
class Workspace:
    """The numbers and matrices that the file has set so far. What is not plain raises ValueError."""

    numbers: dict[str, float] = field(default_factory=dict)
    matrices: dict[str, Matrix] = field(default_factory=dict)

    def number(self, text: str) -> float:
        """
        >>> Workspace({"mpc.baseMVA": 10}).number("-2^2 / (mpc.baseMVA * 1e-1)")
        -4.0
        """
        return self._number(_parse(text))

    def assign_cells(self, target: str, text: str) -> None:
        """Applies `matrix(rows, columns) = text`."""
        rows, columns = self._cells(_parse(target))
        value = self._value(_parse(text))
        block = value if isinstance(value, list) else [[value] * len(columns)] * len(rows)
        for row, values in zip(rows, block, strict=True):
            for column, cell in zip(columns, values, strict=True):
                row[column] = cell

    def _number(self, node: ast.expr) -> float:
        if isinstance(value := self._value(node), list):
            raise ValueError
        return value

    def _value(self, node: ast.expr) -> float | Block:
        match node:
            case ast.Constant(value=int() | float() as value):
                return float(value)
            case ast.Name() | ast.Attribute() if (name := ast.unparse(node)) in (known := _CONSTANTS | self.numbers):
                return float(known[name])
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign):
                return _combine(operator.mul, -1.0 if isinstance(sign, ast.USub) else 1.0, self._value(node.operand))
            case ast.BinOp(op=ast.Pow()) if ast.unparse(node.right).count("**") == 0:  # MATLAB groups a^b^c leftward
                return math.pow(self._number(node.left), self._number(node.right))
            case ast.BinOp(op=ast.Div()):
                return _combine(operator.truediv, self._value(node.left), self._number(node.right))
            case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() as sign):
                return _combine(_OPERATORS[type(sign)], self._value(node.left), self._value(node.right))
            case ast.Call(func=ast.Name(id=name), args=[argument]) if name in _FUNCTIONS:
                return float(_FUNCTIONS[name](self._number(argument)))
        rows, columns = self._cells(node)
        block = [[row[column] for column in columns] for row in rows]
        return block[0][0] if len(rows) == len(columns) == 1 else block

    def _cells(self, node: ast.expr) -> tuple[Block, list[int]]:
        """The rows and the column numbers that `matrix(rows, columns)` picks."""
        match node:
            case ast.Call(args=[down, across]) if (matrix := self.matrices.get(ast.unparse(node.func))) is not None:
                width = min(map(len, matrix.rows), default=0)
                return [matrix.rows[row] for row in self._places(down, len(matrix.rows))], self._places(across, width)
        raise ValueError

    def _places(self, node: ast.expr, size: int) -> list[int]:
        if isinstance(node, ast.Name) and node.id == _ALL:
            return list(range(size))
        places = [self._number(item) for item in (node.elts if isinstance(node, ast.List) else [node])]
        if not all(place.is_integer() and 1 <= place <= size for place in places):
            raise ValueError
        return [int(place) - 1 for place in places]


def _parse(text: str) -> ast.expr:
    """MATLAB's plain arithmetic is Python's, but for a few marks."""
    if not _PLAIN.fullmatch(text) or "**" in text or re.search(r"\[[^\]]*[-+]", text):
        raise ValueError
    text = re.sub(r"\.(?=[*/^])", "", " ".join(text.split())).replace("^", "**")
    text = re.sub(r"\[(.*?)\]", lambda items: f"[{', '.join(items[1].replace(',', ' ').split())}]", text)
    try:
        return ast.parse(re.sub(r"(?<=[(,]) ?: ?(?=[,)])", _ALL, text), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        raise ValueError from None


def _combine(operation: Callable[[float, float], float], left: Any, right: Any) -> float | Block:
    """Cell by cell. At most one side is a block, so that `*` cannot be a matrix product."""
    if isinstance(left, list) and isinstance(right, list):
        raise ValueError
    if isinstance(left, list):
        return [[operation(cell, right) for cell in row] for row in left]
    if isinstance(right, list):
        return [[operation(left, cell) for cell in row] for row in right]
    return operation(left, right)
