"""Types for the procedures that need more than `Real`: an axis, a truth or a phase."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Truth: TypeAlias = bool | np.bool | Array
Complex: TypeAlias = complex | Array
