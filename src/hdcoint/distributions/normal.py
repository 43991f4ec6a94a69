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
    pairs = (math.prod(shape) + 1) // 2
    uniforms = rng.random((2, pairs))
    return partial(_box_muller, uniforms, shape)


def _box_muller(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Normals of that shape from two rows of uniforms, which may be overwritten."""
    if values.size < FEW:
        radius = np.sqrt(-2 * np.log1p(-values[0]))
        angle = 2 * np.pi * values[1]
        values = radius * [np.cos(angle), np.sin(angle)]
    else:
        from hdcoint.kernels import box_muller

        box_muller.box_muller(values[0], values[1])
    return values.reshape(-1)[: math.prod(shape)].reshape(shape)
