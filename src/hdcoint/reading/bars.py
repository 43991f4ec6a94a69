"""Recognise one asset's open, high, low and close from the numbers, whatever the columns are called."""

from itertools import permutations

import numpy as np


def find_bar(values: np.ndarray) -> list[int]:
    """Those four columns, if there are such. A few rows may break the bounds, as in real quotes.

    Yields bound each other too. But a high is only a few steps above its low, and the close less the open is
    most of a step: the cosine between them is over 1/2, which no noise around a shared trend gives.
    """
    rows, found = values[-250:][np.isfinite(values[-250:]).all(axis=1)], {}
    order = np.argsort(rows.mean(axis=0)) if len(rows) >= 12 else np.arange(0)
    columns, steps = rows.T[order], np.diff(rows.T[order])
    just_above = np.zeros((len(order), 12), bool)  # of each series, among the next few
    for shift in range(1, min(12, len(order))):
        gaps, reach = columns[shift:] - columns[:-shift], 10 * abs(steps[:-shift]).mean(axis=1)
        just_above[:-shift, shift] = ((gaps >= 0).mean(axis=1) > 0.97) & (gaps.mean(axis=1) < reach)
    for low in np.flatnonzero(just_above.sum(axis=1) > 2):
        for high in (near := low + np.flatnonzero(just_above[low]))[2:]:
            inside = near[((columns[near] <= columns[high]).mean(axis=1) > 0.97) & (near != high)]
            for first, last in permutations(inside, 2):
                move, step = (columns[last] - columns[first])[1:], steps[last]
                if move @ step > 0.5 * (size := np.linalg.norm(move) * np.linalg.norm(step)):
                    found[move @ step / size, low - high] = order[[first, high, low, last]].tolist()
    return found[max(found)] if found else []
