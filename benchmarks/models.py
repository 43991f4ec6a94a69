"""How often the answers of a fitted model are right: python benchmarks/models.py [part…]

Each part calls the public functions, and writes a table to benchmarks/results. Run `make quick` first.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import sys
import warnings
from functools import partial
from unittest.mock import patch

import numpy as np

import designs
import hdcoint
from hdcoint.fitting import draw_corrections
from runs import Row, save, table

PANELS = 500
REPS = 39
# The 97.5% point of the normal law.
Z = 1.96
HORIZON = 8

STORMS = {"volatility": {"model": "stochastic", "persistence": 0.95, "std": 0.5}}
CALMING = {"volatility": {"model": "break", "at": 0.5, "ratio": 1 / 3}}
MOMENTUM = {"gamma": [0.5], "covariance": {"family": "equicorrelated", "rho": 0.5}}

WITHOUT_CORRECTIONS = patch.multiple(
    draw_corrections, weakened=lambda fitted: fitted.estimates, inflation=lambda fitted: 1
)


def following(n: int, t: int, rho: float, rank: int = 1, **process: object) -> designs.Draw:
    """Each of the first ``rank`` series closes the share 1 − ρ of its gap to the last series. No other adjusts."""
    pi = np.zeros((n, n))
    pi[:rank, :rank] = (rho - 1) * np.eye(rank)
    pi[:rank, -1] = 1 - rho
    return designs.process({"pi": pi.tolist()} | process, n, t)


def _spreads(n: int, rank: int, weight: float = 1) -> np.ndarray:
    vectors = np.eye(n, rank)
    vectors[-1] = -weight
    return vectors


def _rejections(levels: np.ndarray, seed: int, rank: int = 1, weight: float = 1, series: int = -1) -> Row:
    """Both hypotheses are true of `following`, unless ``weight`` and ``series`` are given."""
    n = levels.shape[1]
    series %= n
    fit = hdcoint.fit_vecm(levels, rank)
    tests = {
        "vector": partial(fit.test_vectors, _spreads(n, rank, weight)),
        "exogeneity": partial(fit.test_exogeneity, series),
    }
    found = {}
    warned = []
    for name, test in tests.items():
        result = test(REPS, seed)
        warned += result.warnings
        found[name] = 100 * result.reject
        with WITHOUT_CORRECTIONS:
            found[f"{name}, uncorrected"] = 100 * test(REPS, seed).reject
    return found | {"adjusts": 100 * fit.adjustment["adjusts"].iloc[series], "warns": 100 * bool(warned)}


def model_tests() -> list[Row]:
    of_one = {
        "N = 4, T = 55, ρ = 0.5": following(4, 55, 0.5),
        "N = 3, T = 100, ρ = 0.9": following(3, 100, 0.9),
        "N = 6, T = 200, ρ = 0.8, momentum": following(6, 200, 0.8, **MOMENTUM),
        "N = 6, T = 200, ρ = 0.6, Cauchy errors": following(6, 200, 0.6, errors={"law": "cauchy"}),
        "N = 6, T = 200, ρ = 0.6, MA(1) with −0.6": following(6, 200, 0.6, ma=[-0.6]),
        "N = 12, T = 400, ρ = 0.6, stochastic volatility": following(12, 400, 0.6, **STORMS),
        "N = 12, T = 200, ρ = 0.6, volatility falls to a third": following(12, 200, 0.6, **CALMING),
        "N = 12, T = 200, ρ = 0.85": following(12, 200, 0.85),
        "N = 12, T = 100, ρ = 0.5": following(12, 100, 0.5),
    }
    rows = table(_rejections, PANELS, of_one)
    for n, rank in ((6, 3), (12, 3), (12, 9)):
        name = f"N = {n}, T = 200, ρ = 0.6, rank {rank}, stochastic volatility"
        rows += table(partial(_rejections, rank=rank), PANELS, {name: following(n, 200, 0.6, rank, **STORMS)})
    false = {f"power: N = {n}, T = 200, ρ = 0.7": following(n, 200, 0.7) for n in (3, 12)}
    return rows + table(partial(_rejections, weight=1.15, series=0), PANELS, false)


def _coverage(levels: np.ndarray, seed: int, rho: float) -> Row:
    past = levels[:-HORIZON]
    future = levels[-HORIZON:]
    fit = hdcoint.fit_vecm(past, 1)
    forecast = fit.forecast(HORIZON)
    inside = ((forecast.lower <= future) & (future <= forecast.upper)).to_numpy()
    found = {"fit warns": 100 * bool(fit.warnings)}
    if fit.beta.iloc[0, 0] == 1:  # The true values are those of this basis.
        found["β"] = 100 * (abs(fit.beta.iloc[-1, 0] + 1) <= Z * fit.beta_se.iloc[-1, 0])
        found["α"] = 100 * (abs(fit.alpha.iloc[0, 0] + 1 - rho) <= Z * fit.alpha_se.iloc[0, 0])
    better = abs(forecast.mean.to_numpy() - future) < abs(past[-1] - future)
    return found | {
        "1 step": 100 * inside[0].mean(),
        f"{HORIZON} steps": 100 * inside[-1].mean(),
        "beats the last value": 100 * better[0].mean(),
        "forecast warns": 100 * bool(forecast.warnings),
    }


def model_intervals() -> list[Row]:
    draws = {
        f"N = {n}, T = {t}": following(n, t + HORIZON, 0.6)
        for n, t in ((3, 100), (3, 400), (6, 200), (12, 200), (12, 1000), (30, 400))
    }
    draws["N = 3, T = 400, stochastic volatility"] = following(3, 400 + HORIZON, 0.6, **STORMS)
    return table(partial(_coverage, rho=0.6), PANELS, draws)


def model_on_yields() -> list[Row]:
    """The p-value of the spreads (1, −1) on stretches of the Fed's yields, and its size on a model of them."""
    yields = designs.fed_yields()
    dates, n = yields.shape
    spreads = np.diff(np.eye(n))
    stretches = {
        "all dates": yields,
        "the first 70%": yields.head(round(0.7 * dates)),
        "the last 70%": yields.tail(round(0.7 * dates)),
    }

    def pvalues(levels: object, seed: int, reps: int) -> dict[str, float]:
        fits = [hdcoint.fit_vecm(levels, rank, 2, "restricted_constant") for rank in (2, 4, 6, 7)]
        return {f"rank {fit.rank}": fit.test_vectors(spreads, reps, seed).pvalue for fit in fits}

    def rejections(levels: np.ndarray, seed: int) -> dict[str, float]:
        return {rank: 100 * (pvalue <= 0.05) for rank, pvalue in pvalues(levels, seed, REPS).items()}

    rows = [{"design": f"p-value, {name}"} | pvalues(levels, 0, 999) for name, levels in stretches.items()]
    model = {"size (%) on a model of them, of rank 7": designs.like_yields(dates - 1, range(n))}
    return rows + table(rejections, PANELS, model)


PARTS = (model_tests, model_intervals, model_on_yields)

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    parts = {part.__name__: part for part in PARTS}
    for name in sys.argv[1:] or parts:
        save(name, parts[name]())
