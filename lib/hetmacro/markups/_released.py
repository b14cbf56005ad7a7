"""Released names that the library does not use, put in their released places."""

from hetmacro.markups import calibration
from hetmacro.numerics.checks import require_in


def readings(lambda_scale: float, conjectured_scale: float) -> dict[str, float]:
    """Two values of `lambda_scale`, by their headings. `three_readings` has the text's too."""
    require_in("(0, 1000]", lambda_scale=lambda_scale, conjectured_scale=conjectured_scale)
    given = "As printed" if lambda_scale == 1 else f"Switching × {lambda_scale:g}"
    return {given: lambda_scale, f"Our conjecture (× {conjectured_scale:g})": conjectured_scale}


vars(calibration).update(readings=readings)
