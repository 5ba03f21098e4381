"""The inputs that the models without a mask share. ImpulseDenoise.Core/Auto/Models/BlindModel.cs mirrors them."""

import numpy as np

from arrays import Floats
from dense import filters

FEATURES = 4


def describe(noisy: Floats) -> tuple[Floats, list[Floats]]:
    """A robust first estimate, and how each sample stands out from it."""
    once = filters.median(noisy, 3)
    twice = filters.median(once, 3)
    spike = noisy - once
    return once, [1.5 * spike / (np.abs(spike) + 0.06), 5 * (noisy - twice), 16 * (once - twice), 4 * twice - 2]
