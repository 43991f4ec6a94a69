"""How often the parts of `hdcoint check` are right, where an experiment cannot say: python benchmarks/answers.py [part…]

Each line is a design, and the means of its measures in %. Run `make quick` first.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import sys
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import designs
import hdcoint
from hdcoint.robust.check import check
from hdcoint.robust.pairs import admit

Measure = Callable[[np.ndarray, int], dict[str, float]]


def run(measure: Measure, panels: int, draws: dict[str, designs.Draw]) -> None:
    for name, draw in draws.items():
        found = pd.DataFrame([measure(draw(designs.generator(name, i)), i) for i in range(panels)])
        print(f"{name}:", *(f"{key} {100 * mean:.1f};" for key, mean in found.mean().items()), flush=True)


def checked(levels: np.ndarray, seed: int, **options: Any) -> dict[str, Any]:
    return check(admit(levels), 0.05, 39, seed, **options)


def verdict() -> None:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        found = checked(levels, seed)
        return {name: found["verdict"] == name for name in ("evidence", "mixed")} | {
            "second opinion": bool(found["second_opinion"]["rank"]) if found["second_opinion"] else np.nan,
            "panel": found["panel"]["reject"],
            "pair": bool(found["pairs_found"]),
            "basket": bool(found["baskets_found"]),
            "shift": any("level shift" in note for note in found["notes"]),
        }

    for n, t in ((4, 100), (25, 250)):
        run(
            measure,
            200,
            {f"{name}, N = {n}": draw for name, draw in designs.nulls("verdict_nulls", n, t).items()},
        )
    run(
        measure, 200, {f"{name}, N = 4": draw for name, draw in designs.nulls("verdict_hard", 4, 100).items()}
    )
    run(measure, 100, designs.placebos())


def baskets() -> None:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        found = hdcoint.scan_baskets(levels, reps=39, seed=seed).baskets.query("found")["series"].tolist()
        right = ("column 0", "column 1", "column 2") in found
        return {"right": right, "any other": len(found) > right}

    run(
        measure,
        200,
        {f"basket with {rho}": designs.tied(40, 500, rho, [0.6, 0.5]) for rho in (0.7, 0.8, 0.9)},
    )


def echoes() -> None:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        found = checked(levels, seed)
        return {"false pair": found["pairs_found"] > 1, "false basket": found["baskets_found"] > 0}

    def noisy(size: float) -> designs.Draw:
        return lambda rng: designs.tied(20, 300, 0.5, [1.0])(rng) @ (np.eye(20) + (size - 1) * tie)

    tie = np.outer(np.eye(20)[1] - np.eye(20)[0], np.eye(20)[1])
    run(measure, 200, {f"a pair whose spread has shocks of {size}": noisy(size) for size in (1, 2)})


def discoveries() -> None:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        pairs = hdcoint.scan_pairs(levels, reps=99, seed=seed, control="fdr").pairs
        found = {}
        first, second = (pairs[name].str[7:].astype(int) for name in ("first", "second"))
        true = (first % 2 == 0) & (second == first + 1) & (first < 20)
        for name, chosen in {"fwer": pairs["pvalue"] <= 0.05, "fdr": pairs["found"]}.items():
            found[f"{name} found"] = (chosen & true).sum() / 10
            found[f"{name} false share"] = (chosen & ~true).sum() / max(chosen.sum(), 1)
        return found

    run(measure, 200, {"ten pairs with 0.9 among 40": designs.tied(40, 500, 0.9, *[[1.0]] * 10)})


def intervals() -> None:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        pairs = hdcoint.scan_pairs(levels, reps=19, seed=seed).pairs.query("found")
        return {"covers": pairs["hedge_low"][0] < 1 < pairs["hedge_high"][0] if len(pairs) else np.nan}

    draws = {}
    for rho, t in ((0.5, 100), (0.5, 500), (0.9, 500)):
        draws[f"one corrects, {rho}, T = {t}"] = designs.process({"pi": {"family": "pair", "rho": rho}}, 2, t)
        draws[f"independent spread, {rho}, T = {t}"] = designs.tied(2, t, rho, [1.0])
    run(measure, 500, draws)


def holdout() -> None:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        return {"reverts": checked(levels, seed, holdout=0.3)["pairs"][0]["holdout"]["reverts"]}

    def ending(rng: np.random.Generator) -> np.ndarray:
        levels = designs.tied(15, 500, 0.7, [1.0])(rng)
        levels[351:, 1] = levels[350, 1] + designs.walks(1, 149, rng)[:, 0]
        return levels

    draws = {f"a lasting pair with {rho}": designs.tied(15, 500, rho, [1.0]) for rho in (0.7, 0.85)}
    run(measure, 200, draws | {"a pair that ends": ending, "walks": designs.process({}, 15, 500)})


def shifts() -> None:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        notes = hdcoint.scan_pairs(levels, reps=39, seed=seed).notes
        return {"named": any("column 0 and column 1 (at row 300)" in note for note in notes)}

    def shifted(size: float) -> designs.Draw:
        step = np.outer(np.arange(501) >= 300, np.arange(10) == 0)
        return lambda rng: designs.tied(10, 500, 0.5, [1.0])(rng) + size * step

    run(measure, 100, {f"a shift of {size} shocks": shifted(size) for size in (0, 5, 10, 30)})


def unreliable() -> None:
    def measure(levels: np.ndarray, seed: int, k: int) -> dict[str, float]:
        return {"unreliable": bool(hdcoint.bykhovskaya_gorin(levels, k).assumptions_failed)}

    draws = {
        f"BG22 Figure 4, N = {n}, T = {t}": designs.process({"pi": {"family": "random_rank_one"}}, n, t)
        for n, t in ((10, 100), (25, 250), (60, 240), (100, 1000))
    }
    for size in (0, 1, 1.8, 2):
        draws[f"BG22 Figure 5, {size}"] = designs.process(
            {"pi": {"family": "random_symmetric", "lambda": size}}, 100, 500
        )
    run(partial(measure, k=1), 100, draws)
    lag = {"drift": 1, "gamma": [{"entries": [[1, 2, 0.95]]}]}
    ranks = {rank: lag | {"pi": {"family": "diagonal", "value": -0.8, "rank": rank}} for rank in (5, 50, 150)}
    run(
        partial(measure, k=2),
        20,
        {f"BG25, rank {rank}": designs.process(spec, 150, 1500) for rank, spec in ranks.items()},
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    parts = {
        part.__name__: part
        for part in (verdict, baskets, echoes, discoveries, intervals, holdout, shifts, unreliable)
    }
    for name in sys.argv[1:] or parts:
        parts[name]()
