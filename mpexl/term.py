"""A number that remembers its spreadsheet formula.

Arithmetic and NumPy functions work on a `Term` as on an array. One Python formula therefore gives both the pandas
column and the live formula in the annotated workbook, and the two cannot drift apart.
"""

import math
import operator
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

Values: TypeAlias = Any  # a float, a NumPy array, a pandas Series or a Term

PLACEHOLDER = "\0"  # stands for a cell in a formula that serves many

# How tightly a formula binds, from the loosest to the tightest. This rank decides where brackets are needed.
_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_TRUTH_TYPES = (bool, np.bool_)
_SPELT = {4 * math.pi: "4*PI()", math.pi: "PI()"}  # constants that a reader should recognise


def literal(number: float) -> str:
    """A number as a formula spells it. Spreadsheets keep 15 significant digits."""
    return f"{number:.15g}".upper()


_Operator: TypeAlias = Callable[["Term", "Term | float"], "Term"]


def _infix(sign: str, rank: int, apply: Callable[[Any, Any], Any], neutral: float | None = None) -> _Operator:
    """Make an operator of `Term`. A constant operand that is `neutral`, such as the 1 of x*1, is left out."""
    left_rank, commutes = rank + (sign == "^"), sign in "+*"

    def combine(left: "Term", right: "Term | float") -> "Term":
        if not isinstance(right, Term):
            right = _constant(right)
        if not right.live:
            if not left.live:
                return Term(apply(left.value, right.value))
            if right.value == neutral:
                return left
        elif not left.live and commutes and left.value == neutral:
            return right
        return Term(apply(left.value, right.value), left.within(left_rank) + sign + right.within(rank + 1), rank)

    return combine


def _function(name: str, apply: Callable[..., Any]) -> Callable[..., "Term"]:
    """Make a function of terms that a formula calls by `name`, and that Python computes with `apply`."""

    def call(*arguments: "Term | float") -> "Term":
        terms = [Term.of(argument) for argument in arguments]
        value = apply(*(term.value for term in terms))
        if not any(term.live for term in terms):
            return Term(value)
        return Term(value, f"{name}({','.join(term.formula for term in terms)})")

    return call


def _reflected(combine: _Operator) -> _Operator:
    return lambda right, left: combine(Term.of(left), right)


class Term:
    """A value, and the formula that gives it. Without a formula it is a constant, and arithmetic on it is folded."""

    __slots__ = ("_formula", "_rank", "live", "value")

    def __init__(self, value: float, formula: str = "", rank: int = _ATOM) -> None:
        self.value = value
        self.live = bool(formula)
        self._formula = formula
        if formula:
            self._rank = rank
        elif value < 0:
            self._rank = _COMPARISON  # so that it always stands in brackets
        else:
            self._rank = _PRODUCT if value in _SPELT else _ATOM

    @staticmethod
    def of(number: "Term | float") -> "Term":
        return number if isinstance(number, Term) else _constant(number)

    @property
    def formula(self) -> str:
        if not self._formula:
            self._formula = _SPELT.get(self.value) or literal(self.value)
        return self._formula

    def within(self, rank: int) -> str:
        """The formula as an operand, in brackets if it binds less tightly than `rank`."""
        formula = self._formula or self.formula
        return formula if self._rank >= rank else f"({formula})"

    def __bool__(self) -> bool:
        """Be true, so that `if mode.power_mw` asks whether it is known. Refuse for a comparison, which may be false."""
        if type(self.value) in _TRUTH_TYPES:
            raise TypeError(f"{self!r} is a comparison. Test its value, or choose with `either`.")
        return True

    def filled_in(self, value: float, reference: str) -> "Term":
        """The same formula about another cell, for a term that was built on `PLACEHOLDER`. `value` is its result."""
        return Term(value, self._formula.replace(PLACEHOLDER, reference), self._rank)

    def like(self, value: float, formula: str) -> "Term":
        """Another term whose formula binds as tightly as this one's."""
        return Term(value, formula, self._rank)

    def __repr__(self) -> str:
        return f"Term({self.value!r}, {self.formula!r})" if self.live else f"Term({self.value!r})"

    __add__ = _infix("+", _SUM, operator.add, neutral=0)
    __sub__ = _infix("-", _SUM, operator.sub, neutral=0)
    __mul__ = _infix("*", _PRODUCT, operator.mul, neutral=1)
    __truediv__ = _infix("/", _PRODUCT, lambda a, b: a / b if b else math.inf, neutral=1)
    __pow__ = _infix("^", _POWER, operator.pow, neutral=1)
    __lt__ = _infix("<", _COMPARISON, operator.lt)
    __le__ = _infix("<=", _COMPARISON, operator.le)
    __gt__ = _infix(">", _COMPARISON, operator.gt)
    __ge__ = _infix(">=", _COMPARISON, operator.ge)
    __radd__ = _reflected(__add__)
    __rsub__ = _reflected(__sub__)
    __rmul__ = _reflected(__mul__)
    __rtruediv__ = _reflected(__truediv__)
    __rpow__ = _reflected(__pow__)

    def __and__(self, other: "Term | bool") -> "Term":
        fixed, rest = (Term.of(other), self) if self.live else (self, Term.of(other))
        if fixed.live:
            return _and(rest, fixed)
        return rest if fixed.value else fixed

    __rand__ = __and__

    def __array_ufunc__(self, ufunc: np.ufunc, _method: str, *arguments: Any) -> "Term":
        result: Term = _UFUNCS[ufunc.__name__](*map(Term.of, arguments))
        return result

    def __array_function__(self, function: Any, _types: Any, arguments: Sequence[Any], _keywords: Any) -> Any:
        if function is not np.where:
            return NotImplemented
        return either(*arguments)


_constant = lru_cache(maxsize=1024, typed=True)(Term)  # the same few stand in every row's formulas

largest = _function("MAX", lambda *values: max(values))
smallest = _function("MIN", lambda *values: min(values))
_and = _function("AND", lambda a, b: bool(a and b))
_if = _function("IF", lambda condition, then, otherwise: then if condition else otherwise)

_UFUNCS: dict[str, Callable[..., Term]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "power": operator.pow,
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "bitwise_and": operator.and_,
    "maximum": largest,
    "minimum": smallest,
    "sqrt": _function("SQRT", math.sqrt),
    "log10": _function("LOG10", lambda value: math.log10(value) if value > 0 else -math.inf),
    "floor": _function("INT", lambda value: float(math.floor(value))),
}


def either(condition: Term | bool, then: Term | float, otherwise: Term | float) -> Term:
    """Choose between two terms. The formula has an IF unless the condition is a constant."""
    condition = Term.of(condition)
    return _if(condition, then, otherwise) if condition.live else Term.of(then if condition.value else otherwise)


def step(x: Values, edges: Sequence[float], values: Sequence[Values]) -> Values:
    """The value that belongs to the last edge at or below `x`."""
    if isinstance(x, Term):
        value_at_x = float(step(x.value, edges, values))
        keys, results = (",".join(literal(float(number)) for number in row) for row in (edges, values))
        return Term(value_at_x, f"LOOKUP({x.formula},{{{keys}}},{{{results}}})")
    result = values[0]
    for edge, value in zip(edges[1:], values[1:], strict=True):
        result = np.where(x >= edge, value, result)
    return result
