"""Switch off each step of the null model in turn: python benchmarks/ablation.py

It writes benchmarks/results/ablation.csv, with a design that each step is meant for. Run `make quick` first.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import warnings
from contextlib import nullcontext
from unittest.mock import patch

import numpy as np

import designs
import hdcoint
import runs
from hdcoint.robust.null import bad_ticks, lags, seasons, shared_lags, standardise, stationary

N = 10
T = 200
PANELS = 100
WITHOUT = {
    "bad ticks": patch.object(bad_ticks, "bridged", lambda changes: changes),
    "momentum": patch.object(standardise, "MOMENTUM", np.inf),
    "volatility": patch.object(
        standardise, "volatility_weights", lambda changes, groups: np.ones(len(changes))
    ),
    "seasons": patch.object(seasons, "PERIODS", ()),
    "bends": patch.object(standardise, "BENT", np.inf),
    "shared lags": patch.object(shared_lags, "choose", lambda *_: []),
    "own lags": patch.object(lags, "own_lags", lambda now, before, *_: (0 * before[:, 0], now)),
    "cross lags": patch.object(
        lags, "cross_lags", lambda left, *_: np.zeros((0, left.shape[1], left.shape[1]))
    ),
    "plain relations": patch.object(
        stationary, "stationary_levels", lambda changes, levels, *_: levels[:, :0]
    ),
}
TESTS = {
    "robust": lambda levels, seed: hdcoint.robust_test(levels, reps=39, seed=seed).reject,
    "any pair": lambda levels, seed: hdcoint.scan_pairs(levels, reps=39, seed=seed).found > 0,
}
# Each step, a design, and the test whose rejections are counted. The last row shows what a step costs.
CASES = [
    ("bad ticks", "one bad tick", "robust"),
    ("momentum", "smoothed and persistent, N = 40", "robust"),
    ("volatility", "placebo of crypto", "robust"),
    ("seasons", "fixed seasons", "robust"),
    ("bends", "a shared bend", "robust"),
    ("shared lags", "smoothed and persistent, N = 40", "any pair"),
    ("own lags", "own AR(1), correlated shocks", "any pair"),
    ("cross lags", "dense Γ₁", "robust"),
    ("plain relations", "power on a curve with ρ = 0.8", "any pair"),
    ("plain relations", "smoothed and persistent, N = 40", "any pair"),
]


def main() -> None:
    draws = designs.nulls("verdict_nulls", N, T) | designs.nulls("verdict_hard", N, T) | designs.placebos()
    draws |= {
        "one bad tick": designs.bad_tick(N, T),
        "a shared bend": designs.bent(N, T),
        "smoothed and persistent, N = 40": designs.nulls("verdict_hard", 40, 400)["smoothed and persistent"],
        "power on a curve with ρ = 0.8": designs.curve(N, T, 0.8),
    }
    rows = []
    for step, design, test in CASES:

        def measure(levels: np.ndarray, seed: int, step: str = step, test: str = test) -> dict[str, float]:
            found = {}
            for name, context in {"with it": nullcontext(), "without": WITHOUT[step]}.items():
                with context:
                    found[name] = 100 * TESTS[test](levels, seed)
            return found

        rows.append(
            {"step": step, "design": design, "test": test}
            | runs.means(measure, PANELS, design, draws[design])
        )
    runs.save("ablation", rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main()
