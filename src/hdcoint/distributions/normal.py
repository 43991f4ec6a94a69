"""Standard normal draws in bulk."""

import math

import numpy as np


def standard_normal(rng: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """Box–Muller in double precision, with the angle taken through its half-angle tangent.

    The normals are a third of the cost of a null draw. NumPy vectorises ``log`` and ``tan`` but not
    its own ziggurat, nor ``cos``, so this takes half the time (``benchmarks/speed.py``).
    """
    size = math.prod(shape)
    values = rng.random((2, (size + 1) // 2))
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
    return values.reshape(-1)[:size].reshape(shape)
