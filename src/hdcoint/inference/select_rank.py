"""A sequential heuristic for the cointegration rank. The papers leave rank selection open."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.distributions import edges
from hdcoint.inference import arguments, pvalues, resampling
from hdcoint.inference.bykhovskaya_gorin import admit
from hdcoint.inference.draws import Draws
from hdcoint.inference.results import Result, format_pvalue, warned
from hdcoint.panels.panel import Panel
from hdcoint.runtime import parallel
from hdcoint.text import percent


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class RankResult(Result):
    eigenvalues: np.ndarray
    rank: int
    vectors: pd.DataFrame
    relations: tuple[str, ...]  # each vector's leading terms, as text
    tests: pd.DataFrame
    k: int
    pvalue_method: str
    reps: int | None

    def _lines(self) -> list[str]:
        table = self.tests.assign(pvalue=self.tests["pvalue"].map(format_pvalue)).round(4)
        return [
            f"Rank selection (a heuristic): N = {self.N} series, T = {self.T}, k = {self.k}",
            f"Selected rank {self.rank} at the {percent(self.level)} level "
            f"({pvalues.describe(self.pvalue_method, self.reps)}).",
            table.to_string(index=False),
            *self.relations,
        ]


def _leading_terms(vector: np.ndarray, order: np.ndarray, names: tuple[str, ...], most: int = 5) -> str:
    terms = " ".join(f"{vector[i]:+.3g} {names[i]}" for i in order[:most])
    return f"{terms} …" if len(vector) > most else terms


def select_rank(
    data: Any,
    k: int = 1,
    level: float = 0.05,
    *,
    pvalue: str = "asymptotic",
    reps: int = 999,
    seed: Any = None,
) -> RankResult:
    """Estimate the cointegration rank and vectors. This is a heuristic: no theorem backs it.

    The model is that of `bykhovskaya_gorin`, and the rank is that of its Π.
    For j = 0, 1, … it tests the (j+1)-th eigenvalue as the largest of a panel with N − j series and
    T − j differences, and stops at the first test that does not reject. It suits a small rank and
    strong relations; weak ones hide in the bulk of the spectrum and are missed.

    Parameters
    ----------
    data, k, level, pvalue, reps, seed
        As in `bykhovskaya_gorin`. Use ``pvalue="wild"`` when volatility changes.

    Returns
    -------
    A result with ``rank``; ``tests``, a row for each step; and ``vectors``, an N × rank DataFrame
    in which the series that moves each spread most has weight +1. ``data @ vectors`` are the spreads.

    Examples
    --------
    >>> import hdcoint
    >>> process = {"pi": {"family": "autoregressive", "rho": 0.2, "rank": 2}}
    >>> hdcoint.select_rank(hdcoint.simulate_panel(20, 400, process, seed=0)).rank
    2

    References
    ----------
    - Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k), Review
      of Economics and Statistics, for the test at each step. The sequence is ours.
    """
    k, reps = arguments.count("k", k), arguments.count("reps", reps)
    level, rng = arguments.level(level), arguments.generator(seed)
    arguments.choice("pvalue", pvalue, pvalues.METHODS)
    with parallel.one_blas_thread(pvalue != "asymptotic"):
        panel = admit(data, k)
        result = choose(panel, k, level, Draws.of(panel.differences, {k: 1}, pvalue, reps, rng))
    return warned(result)


def choose(panel: Panel, k: int, level: float, null: Draws) -> RankResult:
    """The test's own draws serve the first step. Each later one has fewer series, so it needs new ones."""
    n, t, differences, angles = panel.n, panel.t, panel.differences, panel.decomposed(k)
    eigenvalues, (trend_weights, vectors) = angles.eigenvalues, angles.weights()
    steps = []
    for j, stat in enumerate(edges.rank_statistics(eigenvalues, n, t, k)):
        if j and null.largest:
            null = null.following(resampling.common_trends(differences, trend_weights, j), k)
        drawn = edges.statistic(null.largest[k][:, :1], n - j, t - j, k) if null.largest else None
        p = pvalues.assess(stat, 1, drawn, level)[0]
        steps.append(
            {"rank": j, "eigenvalue": eigenvalues[j], "stat": stat, "pvalue": p, "reject": p <= level}
        )
        if p > level:
            break
    rank = sum(step["reject"] for step in steps)
    # A weight alone depends on the series' units. Its product with the size of a step does not.
    order = np.argsort(-abs(vectors[:, :rank]) * differences.std(axis=0)[:, None], axis=0, kind="stable")
    vectors = vectors[:, :rank] / panel.scale[:, None]
    vectors /= vectors[order[0], np.arange(rank)]
    found = panel.cautions + pvalues.changing_volatility(null.method, panel)
    found += pvalues.too_few(null.method, null.reps, level)
    if rank > max(2, n // 4):
        found.append(
            f"A rank of {rank} among {n} series is not small, and the heuristic was checked only for small ranks."
        )
    return RankResult(
        rank=rank,
        vectors=pd.DataFrame(vectors, panel.labels, [f"relation {j + 1}" for j in range(rank)]),
        relations=tuple(
            f"relation {j + 1}: {_leading_terms(vectors[:, j], order[:, j], panel.names)}"
            for j in range(rank)
        ),
        tests=pd.DataFrame(steps),
        eigenvalues=eigenvalues,
        N=n,
        T=t,
        k=k,
        level=level,
        pvalue_method=null.method,
        reps=null.count,
        names=panel.names,
        notes=tuple(pvalues.rough_limit(null.method, n, t, k)),
        warnings=tuple(found),
    )
