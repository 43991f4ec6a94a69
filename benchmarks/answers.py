"""How often our methods' answers are right, where an experiment cannot say: python benchmarks/answers.py [part…]

Each part calls the public functions, and writes a table to benchmarks/results. Run `make quick` first.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import sys
import warnings
from collections.abc import Iterable
from functools import partial
from unittest.mock import patch

import numpy as np

import designs
import hdcoint
from hdcoint.robust import trends
from hdcoint.robust.null import model
from hdcoint.robust.searches import merging, scan
from runs import Row, means, save, table

OWN_LAGS = {"gamma": [{"family": "diagonal", "value": {"from": 0, "to": 0.5}}]}
DYNAMICS = {
    "none": {},
    "own lags": OWN_LAGS,
    "MA(1) with −0.3": {"ma": [-0.3]},
    "MA(1) with −0.6": {"ma": [-0.6]},
    "dense Γ₁": {"gamma": [{"family": "random_dense", "radius": 0.4}]},
    "Γ₁ = 0.6 I": {"gamma": [0.6]},
    "variance break": {"volatility": {"model": "break", "at": 0.5, "ratio": 1 / 3}},
}
# Each design of the count: N, T, the rank, ρ and the dynamics.
COUNTS = [
    (20, 200, 18, 0.7, "none"),
    (20, 200, 18, 0.7, "own lags"),
    (30, 400, 27, 0.8, "own lags"),
    (30, 400, 27, 0.8, "MA(1) with −0.3"),
    (20, 400, 10, 0.6, "MA(1) with −0.3"),
    (20, 400, 2, 0.3, "dense Γ₁"),
    (8, 250, 2, 0.5, "MA(1) with −0.6"),
    (20, 400, 10, 0.5, "MA(1) with −0.6"),
    (12, 300, 8, 0.6, "Γ₁ = 0.6 I"),
    (20, 300, 10, 0.5, "variance break"),
    (4, 100, 2, 0.5, "none"),
]
# Each design of groups: N, T, their number and size, ρ, and the shocks of a group's first series and of its others.
GROUPS = {
    "eight pairs, ρ = 0.7, shocks of 1.5": (30, 250, 8, 2, 0.7, [0, 1.5]),
    "eight pairs, ρ = 0.9, shocks of 1.5, T = 1,000": (30, 1000, 8, 2, 0.9, [0, 1.5]),
    "eight pairs, ρ = 0.7, shocks of 1": (30, 250, 8, 2, 0.7, [0, 1]),
    "eight pairs, ρ = 0.7, both series noisy": (30, 250, 8, 2, 0.7, [1, 1]),
    "one pair, ρ = 0.5, shocks of 2": (30, 250, 1, 2, 0.5, [0, 2]),
    "four groups of 4, ρ = 0.7, all noisy": (30, 250, 4, 4, 0.7, [1, 1]),
    "one group of 10, ρ = 0.75, all noisy": (30, 250, 1, 10, 0.75, [1, 1]),
}

WITHOUT_MERGING = patch.object(merging, "pairs", lambda data, multiples, *_: multiples)
WITHOUT_DISCOUNT = patch.object(scan.Scan, "_discounted", lambda self, multiples, *_: multiples)


def _verdict(levels: np.ndarray, seed: int) -> dict[str, float]:
    found = hdcoint.check(levels, reps=39, seed=seed)
    return {
        "evidence": 100 * (found.verdict == "evidence"),
        "mixed": 100 * (found.verdict == "mixed"),
        "second opinion": 100 * (found.second_opinion["rank"] > 0) if found.second_opinion else np.nan,
        "any basket": 100 * bool(found.baskets_found),
        "level shift": 100 * any("level shift" in note for note in found.notes),
    }


def verdict() -> list[Row]:
    return table(_verdict, 100, designs.nulls("verdict_nulls", 25, 250))


def verdict_of_few() -> list[Row]:
    return table(
        _verdict, 100, designs.nulls("verdict_nulls", 4, 100) | designs.nulls("verdict_hard", 4, 100)
    )


def verdict_on_placebos() -> list[Row]:
    return table(_verdict, 100, designs.placebos())


def many_relations() -> list[Row]:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        found = {"robust": 100 * hdcoint.robust_test(levels, reps=39, seed=seed).reject}
        with patch.object(model, "mean_ratio", lambda changes, levels: np.ones(len(levels))):
            found["without the mean"] = 100 * hdcoint.robust_test(levels, reps=39, seed=seed).reject
        return found

    draws = {
        f"{rank} of 20 revert, ρ = {rho}": designs.relations(20, 200, rank, rho, {})
        for rank, rho in ((18, 0.7), (18, 0.85), (10, 0.7), (1, 0.4))
    }
    draws |= {
        f"no relation, all I({d})": designs.process({"fractional": {"d": d}}, 20, 200) for d in (0.9, 0.8)
    }
    draws["no relation, MA(1) with −0.6"] = designs.process(DYNAMICS["MA(1) with −0.6"], 20, 200)
    return table(measure, 200, draws)


def count() -> list[Row]:
    def measure(levels: np.ndarray, seed: int, rank: int) -> dict[str, float]:
        error = hdcoint.find_relations(levels, reps=99, seed=seed).rank - rank
        found = {"mean error": abs(error), "right": 100 * (error == 0), "too high": 100 * (error > 0)}
        if seed % 4 == 0:  # A quarter of the panels is enough to show what the second step is worth.
            with patch.object(trends, "LEANING", 0):
                found["mean error without step 2"] = abs(
                    hdcoint.find_relations(levels, reps=99, seed=seed).rank - rank
                )
        return found

    rows = []
    for n, t, rank, rho, dynamics in COUNTS:
        design = {"N": n, "T": t, "rank": rank, "ρ": rho, "dynamics": dynamics}
        draw = designs.relations(n, t, rank, rho, DYNAMICS[dynamics])
        rows.append(design | means(partial(measure, rank=rank), 200, f"the count, {design}", draw))
    return rows


def count_under_a_bend() -> list[Row]:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        error = hdcoint.find_relations(levels, reps=99, seed=seed).rank - 3
        return {"right": 100 * (error == 0), "too high": 100 * (error > 0)}

    def draw(rng: np.random.Generator) -> np.ndarray:
        return np.hstack([designs.autoregressions(3, 300, 0.4, rng), designs.bent(7, 300)(rng)])

    return table(
        measure, 200, {"3 series with ρ = 0.4, and 7 walks whose drift stops halfway; T = 300": draw}
    )


def pairs() -> list[Row]:
    def measure(levels: np.ndarray, seed: int, count: int, size: int) -> dict[str, float]:
        def is_true(names: Iterable[str]) -> bool:
            columns = [int(name.removeprefix("column ")) for name in names]
            tied = [column // size for column in columns if column < count * size]
            return len(set(tied)) < len(tied)

        def shares(control: str) -> tuple[float, float]:
            """How many of the true pairs are found, and how many of the finds are false, in %."""
            found = hdcoint.scan_pairs(levels, reps=99, seed=seed, control=control).pairs.query("found")
            true = sum(map(is_true, zip(found["first"], found["second"], strict=True)))
            return 200 * true / (count * size * (size - 1)), 100 * (len(found) - true) / max(len(found), 1)

        strict_true, strict_false = shares("fwer")
        true, false = shares("fdr")
        with WITHOUT_MERGING, WITHOUT_DISCOUNT:
            unmerged_true, unmerged_false = shares("fwer")
        triples = hdcoint.scan_baskets(levels, reps=99, seed=seed).baskets.query("found")["series"]
        return {
            "true pairs found": strict_true,
            "any false pair": 100 * (strict_false > 0),
            "any false basket": 100 * (not all(map(is_true, triples))),
            "fdr: true pairs found": true,
            "fdr: false finds": false,
            "unmerged: true pairs found": unmerged_true,
            "unmerged: any false pair": 100 * (unmerged_false > 0),
        }

    rows = []
    for name, design in GROUPS.items():
        _, t, count, size, *_ = design
        panels = 200 if t < 1000 else 60
        rows += table(partial(measure, count=count, size=size), panels, {name: designs.groups(*design)})
    return rows


def baskets() -> list[Row]:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        found = hdcoint.scan_baskets(levels, reps=39, seed=seed).baskets.query("found")["series"].tolist()
        right = ("column 0", "column 1", "column 2") in found
        return {"the right basket": 100 * right, "any other": 100 * (len(found) > right)}

    return table(
        measure, 200, {f"ρ = {rho}": designs.tied(40, 500, rho, [0.6, 0.5]) for rho in (0.7, 0.8, 0.9)}
    )


def about_constant() -> list[Row]:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        found = {}
        for deterministic in ("constant", "trend"):
            options = {"reps": 39, "seed": seed, "deterministic": deterministic}
            found[f"robust, {deterministic}"] = 100 * hdcoint.robust_test(levels, **options).reject
            if levels.shape[1] > 1:
                found[f"any pair, {deterministic}"] = 100 * (hdcoint.scan_pairs(levels, **options).found > 0)
        return found

    def drifting(n: int, drift: float) -> designs.Draw:
        return lambda rng: (
            designs.walks(n, 200, rng) + np.outer(np.arange(201), drift * np.linspace(1, 0.5, n))
        )

    draws = {
        f"no relation, N = {n}, drift {drift}": drifting(n, drift)
        for n in (1, 2, 20)
        for drift in (0, 0.1, 0.5)
    }
    draws["no relation, N = 2, a shared bend"] = designs.bent(2, 200)
    draws["one spread, ρ = 0.92"] = partial(designs.autoregressions, 1, 200, 0.92)
    draws["a pair among 20, ρ = 0.75"] = designs.tied(20, 200, 0.75, [1.0])
    return table(measure, 200, draws)


def intervals() -> list[Row]:
    def measure(levels: np.ndarray, seed: int, deterministic: str = "trend") -> dict[str, float]:
        found = hdcoint.scan_pairs(levels, reps=39, seed=seed, deterministic=deterministic).pairs.query(
            "found"
        )
        covers = 100 * (found["hedge_low"][0] < 1 < found["hedge_high"][0]) if len(found) else np.nan
        return {"found": 100 * len(found), "covers": covers}

    draws = {}
    for rho, t in ((0.5, 100), (0.5, 500), (0.9, 500)):
        draws[f"one corrects, ρ = {rho}, T = {t}"] = designs.process(
            {"pi": {"family": "pair", "rho": rho}}, 2, t
        )
        draws[f"an independent spread, ρ = {rho}, T = {t}"] = designs.tied(2, t, rho, [1.0])
    yields = designs.like_yields(371)
    rows = table(measure, 300, draws | {"a model of the Fed's yields": yields})
    return rows + table(
        partial(measure, deterministic="constant"), 300, {"the same, about a constant": yields}
    )


def holdout() -> list[Row]:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        best = hdcoint.check(levels, reps=39, seed=seed, holdout=0.3).pairs[0]
        return {"still reverts": 100 * best["holdout"]["reverts"]}

    def ending(rng: np.random.Generator) -> np.ndarray:
        levels = designs.tied(15, 500, 0.7, [1.0])(rng)
        levels[351:, 1] = levels[350, 1] + designs.walks(1, 149, rng)[:, 0]
        return levels

    def leaving(rng: np.random.Generator) -> np.ndarray:
        levels = designs.tied(15, 500, 0.7, [1.0])(rng)
        levels[351:, 1] += np.linspace(0, 7 * np.std(levels[:, 1] - levels[:, 0]), 150)
        return levels

    draws = {f"a lasting pair, ρ = {rho}": designs.tied(15, 500, rho, [1.0]) for rho in (0.7, 0.85)}
    draws |= {"a pair that ends": ending, "a pair that drifts off by 7 sd": leaving}
    return table(measure, 100, draws | {"the best pair of unrelated walks": designs.process({}, 15, 500)})


def shifts() -> list[Row]:
    def measure(levels: np.ndarray, seed: int) -> dict[str, float]:
        found = hdcoint.scan_pairs(levels, reps=39, seed=seed)
        return {
            "found": 100 * (found.found > 0),
            "shift named": 100 * any("level shift" in note for note in found.notes),
        }

    def shifted(n: int, t: int, rho: float, size: float) -> designs.Draw:
        step = np.outer(np.arange(t + 1) > t // 2, np.arange(n) == 0) * size / np.sqrt(1 - rho**2)
        return lambda rng: designs.tied(n, t, rho, [1.0])(rng) + step

    draws = {
        f"N = {n}, T = {t}, ρ = {rho}, a shift of {size} sd": shifted(n, t, rho, size)
        for n, t, rho in ((10, 500, 0.8), (2, 200, 0.7))
        for size in (0, 5, 10)
    }
    return table(measure, 200, draws)


def unreliable() -> list[Row]:
    def measure(levels: np.ndarray, seed: int, k: int) -> dict[str, float]:
        return {"unreliable": 100 * bool(hdcoint.bykhovskaya_gorin(levels, k).assumptions_failed)}

    draws = {
        f"BG22 Figure 4, N = {n}, T = {t}": designs.process({"pi": {"family": "random_rank_one"}}, n, t)
        for n, t in ((10, 100), (25, 250), (60, 240), (100, 1000))
    }
    for size in (0, 1, 1.8, 2):
        symmetric = {"pi": {"family": "random_symmetric", "lambda": size}}
        draws[f"BG22 Figure 5, λ = {size}"] = designs.process(symmetric, 100, 500)
    lag = {"drift": 1, "gamma": [{"entries": [[1, 2, 0.95]]}]}
    ranks = {
        f"BG25, rank {rank}": designs.process(
            lag | {"pi": {"family": "diagonal", "value": -0.8, "rank": rank}}, 150, 1500
        )
        for rank in (5, 50, 150)
    }
    return table(partial(measure, k=1), 100, draws) + table(partial(measure, k=2), 20, ranks)


PARTS = (
    verdict,
    verdict_of_few,
    verdict_on_placebos,
    many_relations,
    count,
    count_under_a_bend,
    pairs,
    baskets,
    about_constant,
    intervals,
    holdout,
    shifts,
    unreliable,
)

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    parts = {part.__name__: part for part in PARTS}
    for name in sys.argv[1:] or parts:
        save(name, parts[name]())
