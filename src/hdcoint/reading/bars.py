"""Recognise one asset's open, high, low and close from the numbers, whatever the columns are called."""

import numpy as np


def find_bar(values: np.ndarray) -> list[int]:
    """Those columns, with or without an open, if there are such. A few rows may break the bounds, as in real quotes.

    Yields bound each other too. But a close's place in its range is new in each row, nears both ends, and is high after a rise.
    """
    bad, found = ~np.isfinite(values := values[-250:]) | (values == 0), {}
    usable = np.flatnonzero(bad.sum(axis=0) < 0.3 * len(values))
    rows = values[~bad[:, usable].any(axis=1)]
    order = usable[np.argsort(rows[:, usable].mean(axis=0))] if len(rows) >= 20 else usable[:0]
    columns, steps = rows.T[order], np.diff(rows.T[order])
    above = np.zeros((len(order), 12), bool)  # of each series, among the next few
    for shift in range(1, min(12, len(order))):
        above[:-shift, shift] = (columns[shift:] >= columns[:-shift]).mean(axis=1) > 0.98
    for low in np.flatnonzero(above.sum(axis=1) > 1):
        near = low + np.flatnonzero(above[low])
        for high in near[(columns[near] - columns[low]).mean(axis=1) < 6 * abs(steps[low]).mean()][1:]:
            inside = [j for j in near[near < high] if above[j, high - j]]
            places = (columns[inside] - columns[low] + 1e-99) / (columns[high] - columns[low] + 2e-99) - 0.5
            moves, (least, most) = np.sign(steps[inside]), np.quantile(places, [0.08, 0.92], axis=1)
            fresh = (np.diff(places) ** 2).mean(axis=1) > 1.2 * places.var(axis=1)
            rises = (places[:, 1:] * moves).mean(axis=1) * (fresh & (least < -0.25) & (most > 0.25))
            if rises.max(initial=0) > 0.06 + 0.4 / len(rows) ** 0.5:
                *opens, close = (inside[j] for j in np.argsort(rises) if rises[j])
                found[len(opens[:1]), rises.max()] = order[[*opens[:1], high, low, close]].tolist()
    return found[max(found)] if found else []
