"""Switch off each step of the null model in turn: python benchmarks/ablation.py [panels]

For each step, it prints the designs whose rate of rejections (%) gets worst without it. Run `make quick` first.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import sys
from contextlib import nullcontext
from unittest.mock import patch

import numpy as np
import pandas as pd

import designs
from hdcoint.experiments.methods.robust_test import Robust
from hdcoint.experiments.methods.scan_pairs import AnyPair
from hdcoint.robust.null import bad_ticks, lags, seasons, shared_lags, standardise, stationary
from hdcoint.robust.null.model import NullModel

N = 10
T = 200
STEPS = {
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
TESTS = {"panel test": Robust(39, 0.05), "any pair": AnyPair(39, 0.05)}
STORMY = {"volatility": {"model": "stochastic", "persistence": 0.95, "std": 0.5}}
ALTERNATIVES = {
    "a pair with 0.8": designs.process({"pi": {"family": "pair", "rho": 0.8}}, N, T),
    "the same in stochastic volatility": designs.process(
        {"pi": {"family": "pair", "rho": 0.8}} | STORMY, N, T
    ),
    "a combination with 0.5": designs.process(
        {"pi": {"family": "autoregressive", "rho": 0.5}, "mix": True}, N, T
    ),
    "a curve with 0.8": designs.curve(N, T, 0.8),
}


def verdicts(levels: np.ndarray, seed: int) -> dict[tuple[str, str], bool]:
    """Whether each test rejects, with all steps and without each."""
    by_fit = {}
    found = {}
    for step, without in {"all": nullcontext(), **STEPS}.items():
        with without:
            fitted = NullModel(np.diff(levels, axis=0))
        # A step that did nothing to this panel gives the same draws, which need not be made again.
        all_minus = np.packbits(np.ones((1, fitted.t, 1), bool), axis=1)
        fit = (fitted.draw(all_minus).changes.tobytes(), *fitted.shared_lags)
        if fit not in by_fit:
            by_fit[fit] = {
                name: test.take(fitted, np.random.default_rng(seed))["pvalue"] <= test.level
                for name, test in TESTS.items()
            }
        for name, rejects in by_fit[fit].items():
            found[step, name] = rejects
    return found


def main(panels: int) -> None:
    nulls = designs.nulls("verdict_nulls", N, T) | designs.nulls("verdict_hard", N, T)
    nulls |= {"a shared bend": designs.bent(N, T), "a bad tick": designs.bad_tick(N, T)} | designs.placebos()
    # Some steps only matter with more series.
    wider = designs.nulls("verdict_hard", 40, 400)
    nulls |= {f"{name}, N = 40": wider[name] for name in ("smoothed and persistent", "MA(1) with −0.6")}
    rates = {}
    for name, draw in (nulls | ALTERNATIVES).items():
        found = [verdicts(draw(designs.generator(name, i)), i) for i in range(panels)]
        rates[name] = 100 * pd.DataFrame(found).mean()
        print(name, file=sys.stderr)
    table = pd.DataFrame(rates)
    table.index = pd.MultiIndex.from_tuples(table.index)
    for step in STEPS:
        harm = (table.loc[step] - table.loc["all"]) * [1 if name in nulls else -1 for name in table]
        for test, name in harm.stack().nlargest(4).index:
            print(
                f"{step}: {name}, {test}: {table[name]['all', test]:.1f} with it, {table[name][step, test]:.1f} without"
            )
    print(table.T.round(1).to_csv())


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
