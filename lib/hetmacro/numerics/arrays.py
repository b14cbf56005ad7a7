"""Names for the array types used throughout the library."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]  # of floats; NumPy's stubs lose the precision in too many operations
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
