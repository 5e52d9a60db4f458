"""Reading a notebook's code without running it."""

import ast
import re
import warnings
from collections.abc import Collection, Iterable
from typing import Any

from energetics.course.formula import compile_tree
from energetics.files.names import latin
from energetics.files.numbers import parse_number

MAX_CELL_CHARACTERS = 100_000
_ASSIGNMENT = re.compile(r"^(\w{1,40})[ \t]*=[ \t]*([-−]?\d[^#\n]{0,100})(#.*)?$", re.MULTILINE)
_MAGIC = re.compile(r"^([ \t]*)(%[%a-z]|!(?!=)).*$", re.MULTILINE)
_WRAPPERS = {"float", "float64", "float32", "array", "asarray", "Decimal"}
_UNREADABLE = (SyntaxError, ValueError, RecursionError, MemoryError)


def mend_numbers(source: str, steps: Collection[str]) -> str:
    """Code in which `A_W = 3 489,05` and `cipher = 0407` mean what their author meant."""

    def mend(line: re.Match[str]) -> str:
        name, text = line[1], line[2].strip()
        # Code may go on to use a whole number as one; a closing comma continues a bracket.
        if re.fullmatch(r"[1-9][0-9]*|0|.*,", text):
            return line[0]
        if latin(name) == "cipher" and re.fullmatch(r"[\w/ -]+", text):
            return f"{name} = {text!r}"
        if latin(name) in steps and (value := parse_number(text)) is not None:
            return f"{name} = {value!r}"
        return line[0]

    return _ASSIGNMENT.sub(mend, source.replace("\r\n", "\n"))


def statements(source: str) -> list[ast.stmt]:
    """A cell's statements, less its magics; none if Python would refuse the cell."""
    try:
        return _parse(source)
    except _UNREADABLE:
        return []


def syntax_error(source: str) -> str | None:
    """Why Python would refuse a cell."""
    try:
        _parse(source)
    except _UNREADABLE as error:
        return str(getattr(error, "msg", error))
    return None


def _parse(source: str) -> list[ast.stmt]:
    if len(source) > MAX_CELL_CHARACTERS:
        raise ValueError(f"> {MAX_CELL_CHARACTERS} characters")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ast.parse(_MAGIC.sub(r"\1pass", source).strip()).body


def read_literals(cells: Iterable[str]) -> tuple[dict[str, Any], set[str]]:
    """Variables set to literals or to arithmetic on them, and those that only a run can tell."""
    known: dict[str, Any] = {}
    unknown: set[str] = set()
    last: dict[str, ast.expr] = {}
    for statement in (statement for cell in cells for statement in statements(cell)):
        plain = _plain_assignments(statement)
        values = {name: _value(node, known) for name, node in plain.items()}
        for name in _bound(statement):
            known.pop(name, None)
            last.pop(name, None)
            unknown.add(name)
        known |= {name: value[0] for name, value in values.items() if value}
        last |= plain
    # Cell order does not matter, so formulas that stand above their inputs are tried again.
    for _ in range(20):
        waiting = {name: _value(node, known) for name, node in last.items() if name not in known}
        if not any(waiting.values()):
            break
        known |= {name: value[0] for name, value in waiting.items() if value}
    return (
        {latin(name): value for name, value in known.items()},
        {latin(name) for name in unknown - known.keys()},
    )


def _plain_assignments(statement: ast.stmt) -> dict[str, ast.expr]:
    match statement:
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)) if len(targets) == len(values):
            pairs = list(zip(targets, values, strict=True))
        case ast.Assign(targets, value):
            pairs = [(target, value) for target in targets]
        case ast.AnnAssign(target, _, ast.expr() as value):
            pairs = [(target, value)]
        case ast.AugAssign(target, op, value):
            pairs = [(target, ast.BinOp(target, op, value))]
        case _:
            pairs = []
    return {target.id: value for target, value in pairs if isinstance(target, ast.Name)}


def _bound(statement: ast.stmt) -> set[str]:
    """The notebook's variables that a statement may change."""
    nodes = list(ast.walk(statement))
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        shared = (node.names for node in nodes if isinstance(node, ast.Global))
        return {statement.name}.union(*shared)
    return {n.id for n in nodes if isinstance(n, ast.Name) and not isinstance(n.ctx, ast.Load)}


def _unwrapped(node: ast.expr) -> ast.expr:
    """The number inside `np.array([1.5])` or `Decimal("1.5")`."""
    match node:
        case ast.Call(ast.Name(name) | ast.Attribute(_, name), [inner], []) if name in _WRAPPERS:
            return _unwrapped(inner)
        case ast.Attribute(ast.Name("np" | "numpy" | "math"), "nan" | "inf" as name):
            return ast.Constant(float(name))
    return node


def _value(node: ast.expr, known: dict[str, Any]) -> tuple[Any] | None:
    node = _unwrapped(node)
    try:
        return (ast.literal_eval(node),)
    except (*_UNREADABLE, TypeError, OverflowError):
        pass
    try:
        used = {name.id for name in ast.walk(node) if isinstance(name, ast.Name)}
        scope = {n: float(known[n]) for n in used if isinstance(known.get(n), int | float)}
        return (compile_tree(node)(scope),)
    except (*_UNREADABLE, ArithmeticError, KeyError):
        return None
