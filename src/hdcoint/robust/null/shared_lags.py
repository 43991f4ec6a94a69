"""Choose the lags of one autoregression that all combinations of the series share."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hdcoint.robust.constants import (
    BIC_SHARE,
    DATES_PER_SEASONAL_LAG,
    DATES_PER_SHARED_LAG,
    MOST_SHARED_LAGS,
    NEGATIVE_TAIL_LAGS,
    SEASONAL_LAGS,
    TAIL_LAGS,
)


def choose(white: np.ndarray, levels: np.ndarray) -> list[int]:
    """A run of lags from 1, and perhaps some seasonal ones, for the whitened changes."""
    t = len(white)
    longest_run = min(MOST_SHARED_LAGS, t // DATES_PER_SHARED_LAG + 1)
    seasonal = [lags for lags in SEASONAL_LAGS if t > DATES_PER_SEASONAL_LAG * lags[-1]]
    first = max([longest_run, *(lags[-1] for lags in seasonal)])

    # Entry j is the changes at lag j, over the dates that have all lags. All series are pooled in one regression.
    lagged = sliding_window_view(np.ascontiguousarray(white), t - first, axis=0).mT[::-1]
    pooled = lagged.reshape(first + 1, -1)
    observations = pooled.shape[1]
    moments = np.vecdot(pooled[:, None], pooled)
    run, extra = _by_criterion(moments, observations, longest_run, seasonal)

    if run > 0:
        # Mean reversion looks like lags without end, so the run is chosen again with the levels given.
        basis = np.linalg.qr(levels[first:t])[0]
        explained = (basis.T @ lagged).reshape(first + 1, -1)
        run, _ = _by_criterion(moments - explained @ explained.T, observations, run, seasonal)
        negative = run > 0 and np.vdot(white[1:], white[:-1]) < 0
        run += NEGATIVE_TAIL_LAGS if negative else TAIL_LAGS
    return sorted({*range(1, min(run, longest_run) + 1), *extra})


def _by_criterion(
    moments: np.ndarray, observations: int, longest_run: int, seasonal: Sequence[tuple[int, ...]]
) -> tuple[int, tuple[int, ...]]:
    """The length of the run, and the seasonal lags, with the least penalised log variance.

    ``moments`` has the sums of products of the changes at lags 0, 1, 2, …
    """
    most = len(moments) - 1
    moments = moments + 1e-10 * observations * np.eye(most + 1)  # This ridge lets the lags be collinear.
    choices = list(product(range(longest_run + 1), [(), *seasonal]))
    used = np.array([[lag <= run or lag in extra for lag in range(1, most + 1)] for run, extra in choices])

    # All the regressions run at once: a lag that is left out gets a row of the identity, and so no weight.
    normal = np.where(used[:, None] & used[..., None], moments[1:, 1:], np.eye(most))
    right_side = used * moments[0, 1:]
    coefficients = np.linalg.solve(normal, right_side[..., None])[..., 0]
    unexplained = moments[0, 0] - np.vecdot(right_side, coefficients)

    penalties = used.sum(axis=1) * np.log(observations) * BIC_SHARE
    return choices[np.argmin(observations * np.log(unexplained) + penalties)]
