"""Bad ticks: one value that jumps far away and comes straight back, and so passes for mean reversion."""

import numpy as np

from hdcoint.robust.constants import TICK_SHARE, TICK_STEPS


def find(differences: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows of the levels that have a bad tick, and its columns. Only a series' worst one is found."""
    arriving = differences[:-1]
    leaving = differences[1:]
    turns_back = arriving * leaving < 0
    jumps = np.where(turns_back, np.minimum(abs(arriving), abs(leaving)), 0)
    largest = jumps.max(axis=0)

    usual_step = np.median(abs(differences), axis=0)
    # A series that mostly stands still has no usual step.
    far = (usual_step > 0) & (largest > TICK_STEPS * usual_step)
    weighty = 2 * largest**2 > TICK_SHARE * np.square(differences).sum(axis=0)
    columns = np.flatnonzero(far & weighty)
    return jumps.argmax(axis=0)[columns] + 1, columns


def bridged(differences: np.ndarray) -> np.ndarray:
    """Interpolate each date that has a bad tick, in all series alike so that relations survive."""
    rows, _ = find(differences)
    differences = differences.copy()
    for row in np.unique(rows):
        around = slice(row - 1, row + 1)
        differences[around] = differences[around].mean(axis=0)
    return differences
