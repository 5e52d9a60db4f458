"""Arithmetic as a syntax tree: one tree is computed here and typeset elsewhere.

Nothing is passed to `eval`. Every number is a float, so no power can take long.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping

Scope = Mapping[str, float]

_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "abs": abs,
    "float": float,
    "round": lambda x, digits=0: round(x, int(digits)),
}


class NotArithmeticError(ValueError):
    """The tree holds something other than numbers, names and the known operations."""


def compile_tree(node: ast.expr) -> Callable[[Scope], float]:
    """A function from the names' values to the expression's."""
    match node:
        case ast.Constant(int() | float() as number) if not isinstance(number, bool):
            value = float(number)
            return lambda _: value
        case ast.Name(name):
            return operator.itemgetter(name)
        case ast.UnaryOp(ast.UAdd(), operand):
            return compile_tree(operand)
        case ast.UnaryOp(ast.USub(), operand):
            inner = compile_tree(operand)
            return lambda scope: -inner(scope)
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            apply, first, second = _OPERATORS[type(op)], compile_tree(left), compile_tree(right)
            return lambda scope: apply(first(scope), second(scope))
        case ast.Call(ast.Name(name) | ast.Attribute(ast.Name("math" | "np"), name), args, []) if (
            name in _FUNCTIONS and 0 < len(args) <= 1 + (name == "round")
        ):
            function, arguments = _FUNCTIONS[name], [compile_tree(arg) for arg in args]
            return lambda scope: function(*(argument(scope) for argument in arguments))
    raise NotArithmeticError(type(node).__name__)


class Formula:
    """A formula in Python's notation.

    >>> Formula("1000*A/(m*s)")({"A": 4000, "m": 4000, "s": 100})
    10.0
    """

    def __init__(self, text: str) -> None:
        self.tree = ast.parse(text, mode="eval").body
        self._compute = compile_tree(self.tree)
        used = [node for node in ast.walk(self.tree) if isinstance(node, ast.Name)]
        used.sort(key=lambda node: node.col_offset)
        self.names = tuple(dict.fromkeys(node.id for node in used if node.id not in _FUNCTIONS))

    def __call__(self, scope: Scope) -> float:
        """The value; nan where it has none, as for a student's zero in a denominator."""
        try:
            return self._compute(scope)
        except (ArithmeticError, ValueError):
            return math.nan
