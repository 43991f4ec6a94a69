"""The coupling of BG22's Theorem 4, which is why the test has its limit law.

The detrended levels are the demeaned differences, summed by a cyclic lag. In the Fourier basis that lag turns each
frequency by its own angle, and those angles are evenly spaced. Give it the angles of a random rotation instead, and the
squared canonical correlations have exactly the law of the Jacobi ensemble. Such angles are nearly evenly spaced too.
"""

import numpy as np
import scipy


def spectra(levels: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """The test's eigenvalues at k = 1, and those under random angles, from the same differences. T must be odd."""
    differences = np.diff(levels, axis=0)
    t = len(differences)
    if t % 2 == 0:
        raise ValueError(
            f"The coupling is written for an odd number of differences, and these levels have {t}."
        )
    # Leaving out the frequency 0 demeans the differences.
    waves = np.fft.rfft(differences, axis=0)[1:]
    even_angles = 2 * np.pi * np.arange(1, len(waves) + 1) / t
    rotation = scipy.stats.special_ortho_group.rvs(t - 1, random_state=rng)
    # A rotation's eigenvalues come in conjugate pairs, and each pair is one angle.
    random_angles = np.sort(np.abs(np.angle(np.linalg.eigvals(rotation))))[::2]
    return _correlations(waves, even_angles), _correlations(waves, random_angles)


def _correlations(waves: np.ndarray, angles: np.ndarray) -> np.ndarray:
    """The squared canonical correlations of the differences and their sums, if the lag turns each wave by its angle."""
    sums = waves / (np.exp(1j * angles) - 1)[:, None]
    first, second = (np.vstack([each.real, each.imag]) for each in (waves, sums))
    return np.sort(np.cos(scipy.linalg.subspace_angles(first, second)) ** 2)[::-1]
