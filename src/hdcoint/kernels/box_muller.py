"""Box and Muller's transform, with series in place of the logarithm, sine and cosine.

A processor takes several such series at once. NumPy's own functions do that only with AVX-512, and else are five times slower.
"""

from math import factorial

import numpy as np

from hdcoint.kernels.native import entry, inner

# Taylor's coefficients in x², highest first: of artanh(x)/x up to x = 0.172, and of sin(x)/x and cos(x) up to π/2.
ARTANH = tuple(1 / (2 * k + 1) for k in range(10, -1, -1))
SINE = tuple((-1) ** k / factorial(2 * k + 1) for k in range(10, -1, -1))
COSINE = tuple((-1) ** k / factorial(2 * k) for k in range(10, -1, -1))
# A double keeps its exponent above this many bits of its fraction.
FRACTION_BITS = 52
# The bits of √½, read as an integer.
ROOT_HALF = int(np.sqrt(0.5).view(np.int64))


@inner
def _series(coefficients: tuple[float, ...], x: float) -> float:
    """The polynomial in x² with these coefficients, by Horner's rule."""
    total = 0.0
    for coefficient in coefficients:
        total = total * (x * x) + coefficient
    return total


@inner
def _log(x: float) -> float:
    """The natural logarithm. The bits of x split it into a power of two and a factor f between √½ and √2.

    Then ln f = 2 artanh((f − 1)/(f + 1)).
    """
    bits = np.float64(x).view(np.int64)
    power = (bits - ROOT_HALF) >> FRACTION_BITS
    factor = np.int64(bits - (power << FRACTION_BITS)).view(np.float64)
    ratio = (factor - 1) / (factor + 1)
    return np.int32(power) * np.log(2.0) + 2 * ratio * _series(ARTANH, ratio)


@entry
def box_muller(first: np.ndarray, second: np.ndarray) -> None:
    """Replace uniforms u and v by R cos 2πv and R sin 2πv, where R² = −2 ln(1 − u)."""
    for i in range(len(first)):
        radius = np.sqrt(-2 * _log(1 - first[i]))
        # The series need a small angle. With half = π(v − ½), cos 2πv = −cos(2 half) and sin 2πv = −sin(2 half).
        half = np.pi * (second[i] - 0.5)
        sine = half * _series(SINE, half)
        cosine = _series(COSINE, half)
        first[i] = radius * (sine * sine - cosine * cosine)
        second[i] = -2 * radius * sine * cosine
