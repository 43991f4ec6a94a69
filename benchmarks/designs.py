"""Panels for the benchmarks of our verdict: the config's nulls, placebos, and a few that no config can spell."""

import zlib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

import hdcoint
from hdcoint.experiments.processes.placebo import Placebo

ROOT = Path(__file__).parent.parent
Draw = Callable[[np.random.Generator], np.ndarray]


def generator(name: str, draw: int) -> np.random.Generator:
    return np.random.default_rng([zlib.crc32(name.encode()), draw])


def process(spec: dict[str, Any], n: int, t: int) -> Draw:
    return lambda rng: hdcoint.simulate_panel(n, t, spec, int(rng.integers(2**31))).to_numpy().copy()


def relations(n: int, t: int, rank: int, rho: float, dynamics: dict[str, Any]) -> Draw:
    """So many AR(1) relations, hidden by a random mixing of the series."""
    return process(
        {"pi": {"family": "autoregressive", "rho": rho, "rank": rank}, "mix": True} | dynamics, n, t
    )


def nulls(experiment: str, n: int, t: int) -> dict[str, Draw]:
    experiments = yaml.safe_load((ROOT / "config/robustness.yaml").read_text(encoding="utf-8"))["experiments"]
    return {name: process(spec, n, t) for name, spec in experiments[experiment]["grid"]["process"].items()}


def placebos() -> dict[str, Draw]:
    """The placebos of the real data sets that `make quick` has read."""

    def of(levels: np.ndarray) -> Draw:
        source = Placebo({"placebo": None}, levels.shape[1], len(levels) - 1, lambda: levels)
        return lambda rng: source.draw(1, rng).levels[0]

    names = ("sp100", "crypto", "us_macro", "fx_quarterly", "fx_weekly")
    paths = {name: ROOT / "results/quick/empirical" / name / "panel.parquet" for name in names}
    return {f"placebo of {name}": of(pd.read_parquet(path).to_numpy()) for name, path in paths.items()}


def walks(n: int, t: int, rng: np.random.Generator) -> np.ndarray:
    return rng.standard_normal((t + 1, n)).cumsum(axis=0)


def autoregressions(n: int, t: int, rho: float, rng: np.random.Generator) -> np.ndarray:
    spec = {"pi": {"family": "autoregressive", "rho": rho, "rank": n}}
    return process(spec, n, t)(rng)


def bent(n: int, t: int) -> Draw:
    """All series drift by one standard deviation a date, until the middle of the sample."""
    return lambda rng: walks(n, t, rng) + np.minimum(np.arange(t + 1), t // 2)[:, None]


def bad_tick(n: int, t: int) -> Draw:
    return lambda rng: walks(n, t, rng) + 40 * np.outer(np.arange(t + 1) == t // 3, np.arange(n) == 0)


def curve(n: int, t: int, rho: float) -> Draw:
    """One trend, and an AR(1) between each series and the next."""
    return lambda rng: 6 * walks(1, t, rng) + autoregressions(n, t, rho, rng).cumsum(axis=1)


def groups(n: int, t: int, count: int, size: int, rho: float, noise: list[float]) -> Draw:
    """Walks, of which the first form ``count`` groups. Each member is the group's walk plus an AR(1).

    ``noise`` has the size of those shocks: for a group's first series, and for its others.
    """

    def draw(rng: np.random.Generator) -> np.ndarray:
        levels = walks(n, t, rng)
        members = np.arange(count * size)
        shocks = np.where(members % size == 0, *noise)
        levels[:, members] = levels[:, members - members % size] + shocks * autoregressions(
            len(members), t, rho, rng
        )
        return levels

    return draw


def fed_yields() -> pd.DataFrame:
    return pd.read_parquet(ROOT / "results/quick/empirical/fed_yields/panel.parquet")


def like_yields(t: int, columns: Sequence[int] = (0, -1)) -> Draw:
    """Some of the Fed's eight yields, from a VECM whose spreads are (1, −1): by default, three months and ten years."""
    yields = fed_yields().to_numpy()

    def regressors(levels: np.ndarray, row: int) -> np.ndarray:
        return np.hstack([1, levels[row - 1, 1:] - levels[row - 1, 0], levels[row - 1] - levels[row - 2]])

    before = np.array([regressors(yields, row) for row in range(2, len(yields))])
    changes = np.diff(yields, axis=0)[1:]
    slopes = np.linalg.lstsq(before, changes)[0]
    covariance = np.cov((changes - before @ slopes).T)

    def draw(rng: np.random.Generator) -> np.ndarray:
        levels = np.vstack([yields[:2], rng.multivariate_normal(0 * yields[0], covariance, t - 1)])
        for row in range(2, t + 1):
            levels[row] += levels[row - 1] + regressors(levels, row) @ slopes
        return levels[:, list(columns)]

    return draw


def tied(n: int, t: int, rho: float, *relations: list[float]) -> Draw:
    """Walks. In each run of columns, the last is these weights times the others, plus an AR(1)."""

    def draw(rng: np.random.Generator) -> np.ndarray:
        levels = walks(n, t, rng)
        spreads = autoregressions(len(relations), t, rho, rng)
        at = 0
        for weights, spread in zip(relations, spreads.T, strict=True):
            at += len(weights) + 1
            levels[:, at - 1] = levels[:, at - 1 - len(weights) : at - 1] @ weights + spread
        return levels

    return draw
