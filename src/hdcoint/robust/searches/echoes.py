"""Echoes: false finds that a true relation causes (docs/robust.md, "Echoes").

A series that is tied to another is a random walk plus that spread. The spread makes it look like mean reversion
beside any third series, and no draw has it. So a find that shares a series with a better one must pass one more test.
"""

from collections.abc import Sequence

import numpy as np
import scipy

from hdcoint.robust import ratios
from hdcoint.robust.constants import (
    DATES_PER_ECHO_LAG,
    DICKEY_FULLER_STD,
    ECHO_BASE,
    ECHO_LAGS,
    ECHO_MARGIN,
    ECHO_PER_SERIES,
    MOST_ECHO_TESTS,
)
from hdcoint.robust.null.stationary import dickey_fuller
from hdcoint.robust.ratios import Stack


def among(data: Stack, finds: np.ndarray, level: float, better: Sequence[np.ndarray] = ()) -> np.ndarray:
    """Whether each find is an echo. A find is a row that holds its series' columns, and the best comes first.

    ``better`` has finds that rank above all of these, as the significant pairs do above the baskets.
    """
    # The finds that stand, best first, and for each series the place of the best one that has it.
    standing: list[np.ndarray] = []
    places: dict[int, int] = {}

    def keep(members: np.ndarray) -> None:
        for series in members:
            places.setdefault(series, len(standing))
        standing.append(members)

    for members in better:
        keep(members)
    is_echo = np.zeros(len(finds), bool)
    for index, members in enumerate(finds[:MOST_ECHO_TESTS]):
        sharing = [places[series] for series in members if series in places]
        if sharing and not _reverts_by_itself(data, members, standing[min(sharing)], level):
            is_echo[index] = True
        else:
            keep(members)
    return is_echo


def _reverts_by_itself(data: Stack, members: np.ndarray, better: np.ndarray, level: float) -> bool:
    """Whether the find's spread passes a Dickey–Fuller test that takes up the noise of the better find's spread."""
    changes, levels = _spread(data, members)
    t = len(changes)
    centre = ECHO_BASE + ECHO_PER_SERIES * len(members)
    bound = centre + DICKEY_FULLER_STD * scipy.special.ndtri(1 - level)

    # Many lags take up that noise.
    many = min(int(ECHO_LAGS * (t / 100) ** 0.25), t // DATES_PER_ECHO_LAG)
    if dickey_fuller(changes, levels, many)[0] >= bound + ECHO_MARGIN:
        return True
    # So does the better spread itself, as a regressor.
    _, better_levels = _spread(data, better)
    return dickey_fuller(changes, levels, 1, better_levels)[0] >= bound


def _spread(data: Stack, members: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The changes and the levels of these series' best spread, each as one column."""
    changes = data.changes[0]
    levels = data.levels[0]
    weights = ratios.best_weights(changes, levels, members[None])[0, :, None]
    return changes[:, members] @ weights, levels[:, members] @ weights
