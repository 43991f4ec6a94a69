"""Standard normal draws in bulk."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

# Fewer draws than this, as for one panel to try out, are not worth the half second that compiled code takes to load.
FEW = 2**15


def standard_normal(rng: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    return deferred(rng, shape)()


def deferred(rng: np.random.Generator, shape: tuple[int, ...]) -> Callable[[], np.ndarray]:
    """Take the uniforms from the stream now. The result turns them into normals, once, on any thread."""
    return partial(_box_muller, rng.random((2, (math.prod(shape) + 1) // 2)), shape)


def _box_muller(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    if values.size < FEW:
        radius, angle = np.sqrt(-2 * np.log1p(-values[0])), 2 * np.pi * values[1]
        values = radius * [np.cos(angle), np.sin(angle)]
    else:
        from hdcoint.kernels import box_muller

        box_muller.box_muller(*values)
    return values.reshape(-1)[: math.prod(shape)].reshape(shape)
