"""Bad ticks: one value that jumps far away and comes straight back, and so passes for mean reversion."""

import numpy as np


def find(differences: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows of the levels, and the columns, of those that make a quarter of their series' variance."""
    jumps = np.minimum(abs(differences[1:]), abs(differences[:-1])) * (differences[1:] * differences[:-1] < 0)
    largest = jumps.max(axis=0)
    step = np.median(abs(differences), axis=0)
    far = (largest > 12 * step) & (step > 0)  # a series that mostly stands still has no usual step
    (columns,) = np.nonzero(far & (8 * largest**2 > np.square(differences).sum(axis=0)))
    return jumps.argmax(axis=0)[columns] + 1, columns


def bridged(differences: np.ndarray) -> np.ndarray:
    """Interpolate each such date, in all series alike so that relations survive."""
    differences = differences.copy()
    for row in np.unique(find(differences)[0]):
        differences[row - 1 : row + 1] = differences[row - 1 : row + 1].mean(axis=0)
    return differences
