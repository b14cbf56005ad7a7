"""Names for the array types used throughout the library."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]  # of floats; NumPy's stubs lose the precision in too many operations
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]

# glibc gives freed arrays back to the system, and each new one then costs page faults: up to half
# of a solver's time. Once it has freed a block this large, it keeps twice as much for reuse.
np.empty(30_000_000, np.uint8)
