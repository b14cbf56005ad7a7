"""Three ways to read the paper, which is ambiguous about profits and about its unit of time.

The text's reading follows two statements. Households solve their problem without profits (section
3.1, equations 28, 31 and 35), and `delta` stands for 10% a year (section 5), so that it is a rate
per quarter. We take the discount rates to share its unit. TFP, jobs and patience move by the year.
The other two readings take all rates in one unit, and pay profits as the calibration says.
"""

from dataclasses import dataclass, replace
from typing import TypeVar

from scipy.linalg import expm

from hetmacro.markups.calibration import Calibration, Fundamentals
from hetmacro.markups.chains import employment_generator
from hetmacro.numerics.checks import require_in

AnyModel = TypeVar("AnyModel", bound=Fundamentals)


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to turn printed parameters into a model, in which a quarter lasts `quarter_length`.

    One unit of the model's time is `period` units of the printed chains' time. `profits` and
    `lambda_scale` replace the calibration's, if given. The ids of its results start with `prefix`.
    """

    heading: str = "As given"
    prefix: str = ""
    quarter_length: float = 0.25
    period: float = 1.0
    profits: str | None = None
    lambda_scale: float | None = None

    def of(self, model: AnyModel) -> AnyModel:
        """The model that this reading makes of the printed one."""
        if isinstance(model, Calibration):
            model = replace(
                model,
                profits=self.profits or model.profits,
                lambda_scale=self.lambda_scale or model.lambda_scale,
            )
        return model if self.period == 1 else per_period(model, self.period)


def three_readings(
    *, quarter_length: float = 0.25, conjectured_scale: float = 0.01
) -> dict[str, Reading]:
    """The ways to read the printed parameters.

    Parameters
    ----------
    quarter_length
        A quarter, in the unit of time of TFP, jobs and patience.
    conjectured_scale
        The factor on the rates of switching under our conjecture.

    Returns
    -------
    dict
        The readings "text", "yearly" and "conjecture". `reading.of(calibration)` applies one.
    """
    require_in("(0, 10]", quarter_length=quarter_length)
    require_in("(0, 1000]", conjectured_scale=conjectured_scale)
    return {
        "text": Reading(
            heading="The text's reading",
            prefix="text.",
            quarter_length=1.0,
            period=quarter_length,
            profits="none",
        ),
        "yearly": Reading(heading="Yearly rates", quarter_length=quarter_length),
        "conjecture": Reading(
            heading="Slow switching",
            prefix="conjecture.",
            quarter_length=quarter_length,
            lambda_scale=conjectured_scale,
        ),
    }


def per_period(model: AnyModel, period: float) -> AnyModel:
    """The same chains of TFP, jobs and patience, with `period` as the unit of time.

    Depreciation and the discount rates keep their numbers, so they now apply to that unit.
    """
    rho_a = model.rho_a**period
    sigma_a = model.sigma_a * ((1 - rho_a**2) / (1 - model.rho_a**2)) ** 0.5
    if not isinstance(model, Calibration):
        return replace(model, rho_a=rho_a, sigma_a=sigma_a)
    jobs = expm(period * employment_generator(p_uu=model.p_uu, p_eu=model.p_eu))
    return replace(
        model,
        rho_a=rho_a,
        sigma_a=sigma_a,
        p_uu=float(jobs[0, 0]),
        p_eu=float(jobs[1, 0]),
        lambda_scale=period * model.lambda_scale,
    )
