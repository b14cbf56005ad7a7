"""A warning for a series whose last terms grow, so that more of them make it worse."""

import warnings

import numpy as np

from hetmacro.numerics.arrays import Array

_NOISE = 1e-7  # relative to the largest term, the constant included


class DivergenceWarning(UserWarning):
    """The highest orders of a series add more than those before them."""


def warn_if_diverging(what: str, terms: Array, stacklevel: int = 3) -> None:
    """`terms[n]` is the size of the term of order n.

    Odd and even orders differ in size, so a term grows if it exceeds both of the two before it.
    """
    sizes = np.abs(terms) * (np.abs(terms) > _NOISE * np.abs(terms).max())
    first = None
    for n in reversed([n for n in range(3, len(sizes)) if sizes[n]]):
        if sizes[n] > max(sizes[n - 2 : n]) > 0:
            first = n
        elif first is None and n == len(sizes) - 1 and sizes[n] < sizes[n - 1] > sizes[n - 2]:
            continue  # a small odd term hides nothing
        elif first is None or sizes[n] >= sizes[n - 1]:
            break
    if first is not None:
        listed = ", ".join(f"{terms[n]:.3g} at order {n}" for n in range(1, len(sizes)) if sizes[n])
        warnings.warn(
            f"the series for {what} diverges from order {first} on: its terms are {listed}. "
            "Trust no order that high, or make the shocks or the distance from rest smaller",
            DivergenceWarning,
            stacklevel=stacklevel,
        )
