"""The cost of a simulated draw and of a fit, as ratios from one run on one thread: python benchmarks/speed.py"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import time
import warnings
from collections.abc import Callable

import numpy as np
from statsmodels.tsa.vector_ar.vecm import VECM, coint_johansen
from threadpoolctl import threadpool_info

import baseline
import hdcoint
from hdcoint.distributions.normal import standard_normal
from hdcoint.experiments.engine import simulation
from hdcoint.experiments.spec import design
from hdcoint.inference.resampling import stack_size

RNG = np.random.default_rng(0)
ROUNDS = 21
Work = tuple[Callable[[], object], int]  # a function, and how many draws it makes


def milliseconds(works: dict[str, Work]) -> dict[str, float]:
    """Median times per draw. The works take turns, so that a busy moment slows them all."""
    times: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(ROUNDS):
        for name, (function, draws) in works.items():
            started = time.perf_counter()
            function()
            times[name].append(1000 * (time.perf_counter() - started) / draws)
    return {name: float(np.median(values)) for name, values in times.items()}


def looped(function: Callable[[], object], draws: int) -> Work:
    return lambda: [function() for _ in range(draws)], draws


def null_draws(n: int, t: int, k: int) -> None:
    few = max(8, 8 * stack_size(n, t) // 10)
    many = 40 * stack_size(n, t)
    ms = milliseconds(
        {
            "hdcoint": (lambda: hdcoint.simulate_null(n, t, k, reps=many), many),
            "baseline": looped(lambda: baseline.eigenvalues(baseline.random_walks(n, t, RNG), k), few),
            "statsmodels": looped(
                lambda: coint_johansen(baseline.random_walks(n, t, RNG), 0, k - 1), few // 4
            ),
            "normals": (lambda: standard_normal(RNG, (stack_size(n, t), t, n)), stack_size(n, t)),
            "ziggurat": (lambda: RNG.standard_normal((stack_size(n, t), t, n)), stack_size(n, t)),
        }
    )
    ratio = ms["baseline"] / ms["hdcoint"]
    print(
        f"null draw, N = {n}, T = {t}, k = {k}: {ms['hdcoint']:.3f} ms, {ratio:.1f}× the baseline's speed\n"
        f"    baseline {ms['baseline']:.3f} ms; coint_johansen {ms['statsmodels']:.3f} ms "
        f"({ms['statsmodels'] / ms['hdcoint']:.0f}×, for Johansen's eigenvalues)\n"
        f"    normals {ms['normals']:.3f} ms, "
        f"against {ms['ziggurat']:.3f} ms for NumPy's"
    )


def other_draws(k: int, processes: dict[str, dict]) -> None:
    def work(process: dict) -> Work:
        tests = [{"method": "bykhovskaya_gorin", "k": k}]
        spec = {"grid": {"N": 92, "T": 521}, "process": process, "tests": tests, "reps": 40}
        (cell,) = design.experiment("benchmark", spec).cells
        return lambda: simulation.simulate(0, "benchmark", [(cell, range(40))]), 40

    ms = milliseconds({name: work(process) for name, process in {"null": {}, **processes}.items()})
    for name in processes:
        ratio = ms[name] / ms["null"]
        print(f"{name}, k = {k}: {ratio:.2f}× the cost of a null draw")


def fits(n: int, t: int, rank: int) -> None:
    process = {"pi": {"family": "autoregressive", "rho": 0.5, "rank": rank}, "mix": True}
    levels = hdcoint.simulate_panel(n, t, process, seed=0).to_numpy()
    ms = milliseconds(
        {
            "hdcoint": (lambda: hdcoint.fit_vecm(levels, rank, k=2), 1),
            "statsmodels": (lambda: VECM(levels, k_ar_diff=1, coint_rank=rank, deterministic="co").fit(), 1),
        }
    )
    ratio = ms["statsmodels"] / ms["hdcoint"]
    print(f"fit, N = {n}, T = {t}, rank {rank}: {ms['hdcoint']:.0f} ms, {ratio:.1f}× statsmodels' speed")


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # statsmodels has no critical values beyond 12 series
    print(
        "BLAS:",
        {
            f"{pool['internal_api']} {pool.get('architecture')}"
            for pool in threadpool_info()
            if pool["user_api"] == "blas"
        },
    )
    null_draws(92, 521, 1)
    null_draws(92, 521, 4)
    null_draws(10, 30, 1)
    other_draws(
        1,
        {
            "Π = uv′": {"pi": {"family": "random_rank_one"}},
            "Π = −λvv′": {"pi": {"family": "random_symmetric", "lambda": 1}},
        },
    )
    rank_two = {"sum": [{"family": "column", "value": 0.1}, {"entries": [[1, 2, 0.95]]}]}
    other_draws(2, {"VAR(2) of rank two": {"gamma": [rank_two]}})
    other_draws(
        3, {"VAR(3) of rank one": {"gamma": [{"entries": [[1, 1, 1]]}, {"entries": [[1, 1, -2 / 9]]}]}}
    )
    fits(100, 2000, rank=5)
    fits(100, 2000, rank=90)
