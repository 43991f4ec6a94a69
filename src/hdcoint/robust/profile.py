"""The half-life of each of a panel's N combinations, beside what random walks give (docs/robust.md, "The profile")."""

from functools import lru_cache

import numpy as np
import pandas as pd
import scipy

from hdcoint.canonical import regressors
from hdcoint.robust.null.model import NullModel
from hdcoint.robust.ratios import Stack, wave_steps
from hdcoint.robust.searches import slow_waves

# The numbers here only shape the picture, and are judgements.
# The random walks are simulated this many times, or FEW_DRAWS times if there are over MANY_SERIES series.
DRAWS = 99
FEW_DRAWS = 19
MANY_SERIES = 100
# The share of the draws that lies beyond each of the walks' two bounds.
TAIL = 0.05
# The half-lives, in rows, among which a variance ratio is looked up. A faster combination gets 0.
HALF_LIVES = np.geomspace(0.1, 1e9, 500)


def table(fitted: NullModel) -> pd.DataFrame:
    """Row j has the half-life of the j-th slowest combination, in the data and among as many random walks."""
    ratios, _ = slow_waves.slowest_first(fitted)
    rows = fitted.t + 1
    typical, fast, slow = _of_walks(fitted.n, rows, fitted.standardised.about[0])
    columns = {"half_life": ratios, "walks": typical, "walks_low": fast, "walks_high": slow}
    index = pd.RangeIndex(1, fitted.n + 1, name="combination")
    return pd.DataFrame({name: half_lives(values, fitted.n, rows) for name, values in columns.items()}, index)


def half_lives(ratios: np.ndarray, n: int, rows: int) -> np.ndarray:
    """The half-lives of the AR(1) series that have these variance ratios in the slow waves of n series."""
    highest = np.pi * len(wave_steps(n, rows)) / rows
    rho = 0.5 ** (1 / HALF_LIVES)
    # The integrals of the spectrum 1/(1 + ρ² − 2ρ cos ω) up to the highest frequency, and of the changes' spectrum.
    levels = 2 / (1 - rho**2) * np.arctan((1 + rho) / (1 - rho) * np.tan(highest / 2))
    changes = (highest - (1 - rho) ** 2 * levels) / rho
    falling = np.log(changes / levels)
    logs = np.interp(-np.log(ratios), -falling, np.log(HALF_LIVES), left=-np.inf)
    return np.exp(logs)


@lru_cache(8)
def _of_walks(n: int, rows: int, deterministic: str) -> np.ndarray:
    """For n Gaussian random walks, the medians of their n ratios, rising; and below them, the upper and the lower bounds."""
    rng = np.random.default_rng(0)
    about = regressors.detrend if deterministic == "trend" else regressors.demean
    ratios = []
    for _ in range(DRAWS if n <= MANY_SERIES else FEW_DRAWS):
        steps = rng.standard_normal((rows, n))
        changes, levels = Stack(steps[None, 1:], about(steps.cumsum(axis=0))[None]).slow_moments()
        ratios.append(scipy.linalg.eigvalsh(changes[0], levels[0]))
    return np.quantile(ratios, [0.5, 1 - TAIL, TAIL], axis=0)
