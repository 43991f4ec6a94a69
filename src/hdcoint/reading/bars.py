"""Recognise one asset's open, high, low and close from the numbers, whatever the columns are called.

A high and a low bound the open and the close. Yields bound each other too, so the close must also behave like one:
its place in the range is new in each row, nears both ends, and is high after a rise.
"""

import numpy as np

# Each of these thresholds is a judgement.
# Only the last rows are looked at: about a year of daily quotes.
MOST_ROWS = 250
# With fewer complete rows, no bar is looked for.
FEWEST_ROWS = 20
# A column is left out if this share of its cells is missing or zero.
UNUSABLE_SHARE = 0.3
# A bar lies within this many consecutive columns, once they are sorted by their means.
NEIGHBOURS = 12
# A bound must hold in more than this share of the rows. Real quotes break it now and then.
BOUNDED_SHARE = 0.98
# The mean range from low to high is less than this many mean absolute steps of the low.
WIDEST_RANGE = 6
# A place is new in each row if its mean squared step is over this many variances. White noise has 2, and a random walk near 0.
FRESH_RATIO = 1.2
# A place nears both ends if these two quantiles lie on either side of the middle, ...
END_QUANTILES = (0.08, 0.92)
# ... each by more than this share of the range.
END_DISTANCE = 0.25
# A close scores more than LEAST_SCORE + SCORE_MARGIN / √rows. The margin allows for chance in a short sample.
LEAST_SCORE = 0.06
SCORE_MARGIN = 0.4

# This puts the place in the middle, and not at 0/0, in a row whose high equals its low.
_TINY = 1e-99


def find_bar(values: np.ndarray) -> list[int]:
    """The columns of an open (if there is one), a high, a low and a close, in that order. Empty if there is no bar."""
    rows, usable = _complete_rows(values[-MOST_ROWS:])
    if len(rows) < FEWEST_ROWS:
        return []
    order = usable[np.argsort(rows[:, usable].mean(axis=0))]
    series = rows.T[order]
    above = _lies_above(series)
    least_score = LEAST_SCORE + SCORE_MARGIN / len(rows) ** 0.5

    # A bar with an open beats one without. Then the score of the close decides.
    bars: dict[tuple[bool, float], list[int]] = {}
    for low in np.flatnonzero(above.sum(axis=1) > 1).tolist():
        higher = low + np.flatnonzero(above[low])
        for high in _possible_highs(series, low, higher):
            inside = [j for j in higher[higher < high] if above[j, high - j]]
            scores = _close_scores(series[inside], series[low], series[high])
            if scores.max(initial=0) > least_score:
                # An open is low in its range after a rise, so it has the lowest score.
                ranked = [inside[j] for j in np.argsort(scores) if scores[j] != 0]
                has_open = len(ranked) > 1
                bar = [high, low, ranked[-1]]
                if has_open:
                    bar.insert(0, ranked[0])
                bars[has_open, scores.max()] = order[bar].tolist()
    return bars[max(bars)] if bars else []


def _complete_rows(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows in which every usable column has a quote, and the positions of those columns."""
    unquoted = ~np.isfinite(values) | (values == 0)
    usable = np.flatnonzero(unquoted.sum(axis=0) < UNUSABLE_SHARE * len(values))
    complete = ~unquoted[:, usable].any(axis=1)
    return values[complete], usable


def _lies_above(series: np.ndarray) -> np.ndarray:
    """A table whose entry [j, shift] says whether series j + shift bounds series j from above."""
    above = np.zeros((len(series), NEIGHBOURS), bool)
    for shift in range(1, min(NEIGHBOURS, len(series))):
        share = (series[shift:] >= series[:-shift]).mean(axis=1)
        above[:-shift, shift] = share > BOUNDED_SHARE
    return above


def _possible_highs(series: np.ndarray, low: int, higher: np.ndarray) -> np.ndarray:
    """The ``higher`` series that are near the low, except the nearest, which leaves no room for a close."""
    mean_ranges = (series[higher] - series[low]).mean(axis=1)
    mean_step = abs(np.diff(series[low])).mean()
    near = higher[mean_ranges < WIDEST_RANGE * mean_step]
    return near[1:]


def _close_scores(inside: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """For each series, the mean of its place times the sign of its step. Zero if it is neither an open nor a close."""
    # A place runs from -1/2 at the low to 1/2 at the high.
    places = (inside - low + _TINY) / (high - low + 2 * _TINY) - 0.5
    fresh = (np.diff(places) ** 2).mean(axis=1) > FRESH_RATIO * places.var(axis=1)
    bottom, top = np.quantile(places, END_QUANTILES, axis=1)
    nears_both_ends = (bottom < -END_DISTANCE) & (top > END_DISTANCE)
    scores = (places[:, 1:] * np.sign(np.diff(inside))).mean(axis=1)
    return np.where(fresh & nears_both_ends, scores, 0)
