"""The released name of `Calibration`."""

from hetmacro.longrun import economy

vars(economy).update(Economy=economy.Calibration)
