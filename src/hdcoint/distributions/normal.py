"""Standard normal draws in bulk."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np


def standard_normal(rng: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    return deferred(rng, shape)()


def deferred(rng: np.random.Generator, shape: tuple[int, ...]) -> Callable[[], np.ndarray]:
    """Take the uniforms from the stream now. The result turns them into normals, once, on any thread."""
    return partial(_box_muller, rng.random((2, (math.prod(shape) + 1) // 2)), shape)


def _box_muller(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """In double precision, with the angle taken through its half-angle tangent.

    NumPy vectorises ``log`` and ``tan`` but not its own ziggurat, nor ``cos``, so this is the faster way.
    """
    radius, tangent = values
    np.log(np.subtract(1, radius, out=radius), out=radius)
    radius *= -2
    np.sqrt(radius, out=radius)
    tangent *= np.pi
    np.tan(tangent, out=tangent)
    # With w = 2R/(1 + tan²), R·sin is w·tan and R·cos is w − R.
    w = tangent * tangent
    w += 1
    np.divide(radius, w, out=w)
    w += w
    tangent *= w
    np.subtract(w, radius, out=radius)
    return values.reshape(-1)[: math.prod(shape)].reshape(shape)
