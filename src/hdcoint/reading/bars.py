"""Recognise one asset's open, high, low and close from the numbers, whatever the columns are called."""

from itertools import permutations

import numpy as np


def find_bar(values: np.ndarray) -> list[int]:
    """Those four columns, if there are such. A few rows may break the bounds, as in real quotes.

    Yields bound each other too. But a high is only a few steps above its low, and the close less the open is
    most of a step: the cosine between them is over 1/2, which no noise around a shared trend gives.
    """
    columns, found = values[-500:][np.isfinite(values[-500:]).all(axis=1)].T, {}
    order = np.argsort(columns.mean(axis=1)) if columns.shape[1] >= 12 else np.arange(0)
    for place, low in enumerate(order):
        gaps = columns[near := order[place + 1 : place + 12]] - columns[low]
        near = near[
            ((gaps >= 0).mean(axis=1) > 0.97) & (gaps.mean(1) < 10 * abs(np.diff(columns[low])).mean())
        ]
        for high in near[2:]:
            inside = near[((columns[near] <= columns[high]).mean(axis=1) > 0.97) & (near != high)]
            for first, last in permutations(inside, 2):
                move, step = (columns[last] - columns[first])[1:], np.diff(columns[last])
                if move @ step > 0.5 * (size := np.linalg.norm(move) * np.linalg.norm(step)):
                    found[move @ step / size, np.mean(columns[low] - columns[high])] = [
                        first,
                        high,
                        low,
                        last,
                    ]
    return found[max(found)] if found else []
