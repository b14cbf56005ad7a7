"""Refuse series that cannot be what they are taken for, since their statistics would look fine."""

import numpy as np
import pandas as pd

from hetmacro.numerics.errors import DataError

# Of output, hours, consumption and investment: a mean quarterly change that no economy's levels
# fall below, while their logs do. Those of US levels are three to four times as large.
_LEAST_CHANGE = (0.002, 0.002, 0.002, 0.006)
_LARGEST_LOG = (40, 25, 40, 40)  # weekly hours, about 35, move as little as a log
_USUAL_CHANGE = (0.002, 0.15)
_LARGEST_JUMP = 10  # from one quarter to the next


def require_levels(series: pd.DataFrame, source: str) -> None:
    """Stop if output, hours, consumption or investment, in that order, seems to be in logs."""
    for (name, x), least, largest in zip(series.items(), _LEAST_CHANGE, _LARGEST_LOG, strict=True):
        change = np.log(x).diff().abs().mean()
        for scale in (1, 100):  # logs are often multiplied by 100
            as_logs = x / scale
            fits_logs = 1 < as_logs.max() < largest
            fits_logs &= _USUAL_CHANGE[0] < as_logs.diff().abs().mean() < _USUAL_CHANGE[1]
            if change < (least if scale == 1 else min(_LEAST_CHANGE)) and fits_logs:
                raise DataError(
                    f"{source}: the column {name} seems to be in logs already, since it lies near "
                    f"{x.median():.4g} and moves by only {change:.2%} a quarter. Give levels; if "
                    "these are levels, multiply them by 10,000"
                )


def require_one_unit(series: pd.DataFrame, source: str) -> None:
    """Stop at a jump that only a change of unit or a misread mark for thousands can explain."""
    for name, x in series.items():
        jumps = np.log(x).diff().abs() > np.log(_LARGEST_JUMP)
        for quarter in x.index[jumps]:
            raise DataError(
                f"{source}: {name} jumps from {x[quarter - 1]:g} to {x[quarter]:g} in {quarter}; "
                "has its unit changed, or is a mark for thousands read as a decimal mark?"
            )


def require_investment(series: pd.DataFrame, source: str) -> None:
    """Stop if a last column that we took for investment by its initial looks like a rate."""
    output, _, consumption, investment = (x for _, x in series.items())
    share_one_unit = 0.2 < (consumption / output).median() < 1.2
    is_too_small = share_one_unit and (investment / output).median() < 0.02
    is_too_wild = np.log(investment).diff().abs().mean() > 0.05 and investment.max() < 30
    if is_too_small or is_too_wild:
        raise DataError(
            f"{source}: the column {investment.name} looks like an interest rate, not investment: "
            "list output, hours, consumption and investment in data_columns"
        )
