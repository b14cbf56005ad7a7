"""Taylor polynomials that can be added, multiplied and composed like numbers."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import ParameterError
from hetmacro.numerics.jit import jit
from hetmacro.perturbation.rings import Ring


@dataclass(frozen=True, eq=False, repr=False)
class Series:
    """A coefficient for each monomial of a ring. Arithmetic drops terms above the ring's order."""

    ring: Ring
    coefficients: Array

    @property
    def constant(self) -> float:
        """The value at the point of expansion."""
        return float(self.coefficients[0])

    def coefficient(self, monomial: "Series") -> float:
        """The coefficient on a monomial, written as in `k * mean(k**2)`."""
        where = np.flatnonzero(as_series(monomial, self.ring).coefficients)
        require(len(where) == 1, f"give one monomial, of degree {self.ring.order} at most")
        return float(self.coefficients[where[0]])

    def terms(self, degree: int, above: float = 1e-12) -> dict[str, float]:
        """The coefficients of one degree by name, leaving out the negligible ones."""
        kept = np.flatnonzero((self.ring.degree == degree) & (np.abs(self.coefficients) > above))
        return {self.ring.name(int(i)): float(self.coefficients[i]) for i in kept}

    def truncated(self, order: int) -> "Series":
        """The approximation of a lower order."""
        return Series(self.ring, self.coefficients * (self.ring.degree <= order))

    def __repr__(self) -> str:
        linear = "".join(f" {value:+.4g} {name}" for name, value in self.terms(1).items())
        return f"Series({self.constant:.4g}{linear}{' + ...' * (self.ring.order > 1)})"

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        """NumPy's smooth functions, and its numbers on the left of an operator."""
        function = _UFUNCS.get(ufunc.__name__) if method == "__call__" and not options else None
        if function is None:
            raise _not_smooth(f"np.{ufunc.__name__}")
        return function(*(x if isinstance(x, Series) else _number(x) for x in inputs))

    def __array_function__(self, function: Any, _: Any, inputs: Any, options: Any) -> Any:
        if function is np.mean and len(inputs) == 1 and not options:
            return mean(self)
        raise _not_smooth(f"np.{function.__name__}")

    def __lt__(self, other: object) -> bool:
        raise _not_smooth("a comparison, min or max")

    def __abs__(self) -> "Series":
        raise _not_smooth("abs")

    def __add__(self, other: "Series | float") -> "Series":
        return Series(self.ring, self.coefficients + as_series(other, self.ring).coefficients)

    def __mul__(self, other: "Series | float") -> "Series":
        if not isinstance(other, Series):
            return Series(self.ring, self.coefficients * _number(other))
        factor = as_series(other, self.ring).coefficients
        return Series(self.ring, _product(self.coefficients, factor, *self.ring.products))

    def __pow__(self, power: "Series | float") -> "Series":
        if isinstance(power, Series):
            return exp(power * log(self))
        is_whole = float(power).is_integer()
        x = self.constant
        if is_whole and power >= 0:
            degrees = range(min(int(power), self.ring.order) + 1)
        else:
            require(x > 0 or (x < 0 and is_whole), f"x^{power:g} has no Taylor series at x = {x:g}")
            degrees = range(self.ring.order + 1)
        binomial = np.cumprod([1.0, *((power - n) / (n + 1) for n in degrees[:-1])])
        return _compose([binomial[n] * x ** (power - n) for n in degrees], self)

    def __rpow__(self, base: float) -> "Series":
        return exp(self * log(as_series(base, self.ring)))

    def __pos__(self) -> "Series":
        return self

    def __neg__(self) -> "Series":
        return self * -1.0

    def __sub__(self, other: "Series | float") -> "Series":
        return self + -other

    def __rsub__(self, other: float) -> "Series":
        return -self + other

    def __truediv__(self, other: "Series | float") -> "Series":
        return self * other**-1.0

    def __rtruediv__(self, other: float) -> "Series":
        return self**-1.0 * other

    __radd__ = __add__
    __rmul__ = __mul__
    __le__ = __gt__ = __ge__ = __lt__


def as_series(x: Series | float, ring: Ring) -> Series:
    """A number as a constant of the ring; a series as it is, provided that it belongs there."""
    if isinstance(x, Series):
        same = x.ring is ring or np.array_equal(x.ring.code, ring.code)
        require(same, "two series must have the same variables and order to be combined")
        return x
    coefficients = np.zeros(ring.size)
    coefficients[0] = _number(x)
    return Series(ring, coefficients)


def _number(x: Any) -> float:
    if not isinstance(x, Real) and np.asarray(x, dtype=object).size != 1 or x is None:
        raise ParameterError(f"a variable can be combined only with single numbers, not with {x}")
    return float(np.asarray(x).item())


def _not_smooth(what: str) -> ParameterError:
    return ParameterError(
        f"{what} cannot be applied to a variable: perturbation needs smooth equations, made of "
        f"arithmetic, powers, mean and NumPy's {', '.join(list(_UFUNCS)[_ARITHMETIC:])}"
    )


def variables(ring: Ring) -> dict[str, Series]:
    """The ring's own and common variables, by name."""
    named = zip(ring.own + ring.common, ring.generator_code, strict=False)
    return {name: Series(ring, (ring.code == code).astype(float)) for name, code in named}


def embedded(f: Series, ring: Ring) -> Series:
    """The same polynomial in a ring of the same order with more variables."""
    coefficients = np.zeros(ring.size)
    coefficients[ring.find(f.ring.code)] = f.coefficients
    return Series(ring, coefficients)


def mean(f: Series) -> Series:
    """The mean over agents.

    Parameters
    ----------
    f
        A variable, or any expression in variables.

    Returns
    -------
    Series
        A polynomial that is the same for all agents.
    """
    return Series(f.ring, f.ring.average @ f.coefficients) if isinstance(f, Series) else f


def exp(f: Series) -> Series:
    """The exponential.

    Parameters
    ----------
    f
        A variable, or any expression in variables.

    Returns
    -------
    Series
        The expansion of exp(f).
    """
    if not isinstance(f, Series):
        return math.exp(f)
    return _compose([math.exp(f.constant) / math.factorial(n) for n in range(f.ring.order + 1)], f)


def log(f: Series) -> Series:
    """The natural logarithm.

    Parameters
    ----------
    f
        A variable, or any expression in variables. It must be positive at the steady state.

    Returns
    -------
    Series
        The expansion of log(f).
    """
    if not isinstance(f, Series):
        return math.log(f)
    x = f.constant
    require(x > 0, f"log(x) has no Taylor series at x = {x:g}")
    return _compose([math.log(x), *(-((-x) ** -n) / n for n in range(1, f.ring.order + 1))], f)


def _sine(f: Series, quarter_turns: int) -> Series:
    angles = f.constant + np.pi / 2 * (quarter_turns + np.arange(f.ring.order + 1))
    return _compose([math.sin(x) / math.factorial(n) for n, x in enumerate(angles)], f)


_ARITHMETIC = 9  # the first so many of these are operators
_UFUNCS: dict[str, Callable[..., Series]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "negative": operator.neg,
    "power": operator.pow,
    "float_power": operator.pow,
    "square": lambda f: f * f,
    "reciprocal": lambda f: 1 / f,
    "exp": exp,
    "expm1": lambda f: exp(f) - 1,
    "exp2": lambda f: 2**f,
    "log": log,
    "log1p": lambda f: log(1 + f),
    "log2": lambda f: log(f) / math.log(2),
    "log10": lambda f: log(f) / math.log(10),
    "sqrt": lambda f: f**0.5,
    "cbrt": lambda f: f ** (1 / 3),
    "sin": lambda f: _sine(f, 0),
    "cos": lambda f: _sine(f, 1),
    "sinh": lambda f: (exp(f) - exp(-f)) / 2,
    "cosh": lambda f: (exp(f) + exp(-f)) / 2,
    "tanh": lambda f: 1 - 2 / (exp(2 * f) + 1),
}


def _compose(taylor: Sequence[float], f: Series) -> Series:
    """g(f) by Horner's rule, given the Taylor coefficients of g at f's constant."""
    step = f - f.constant
    total = as_series(taylor[-1], f.ring)
    for coefficient in reversed(taylor[:-1]):
        total = step * total + coefficient
    return total


@jit
def _product(a: Array, b: Array, rows: IntArray, table: IntArray) -> Array:
    product = np.zeros(len(a))
    for i in range(len(a)):
        if a[i] != 0.0:
            for j in range(rows[i + 1] - rows[i]):
                product[table[rows[i] + j]] += a[i] * b[j]
    return product
