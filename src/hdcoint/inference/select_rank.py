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

# A printed relation shows at most this many of its terms.
MOST_TERMS = 5
# The heuristic was checked for small ranks. A rank is small up to this, or up to the next share of N. Both are judgements.
SMALL_RANK = 2
SMALL_SHARE = 1 / 4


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
    k = arguments.count("k", k)
    reps = arguments.count("reps", reps)
    level = arguments.level(level)
    rng = arguments.generator(seed)
    arguments.choice("pvalue", pvalue, pvalues.METHODS)
    with parallel.one_blas_thread(pvalue != "asymptotic"):
        panel = admit(data, k)
        null = Draws.of(panel.differences, {k: 1}, pvalue, reps, rng)
        result = choose(panel, k, level, null)
    return warned(result)


def choose(panel: Panel, k: int, level: float, null: Draws) -> RankResult:
    """The result of the sequence of tests. ``null`` holds the draws of its first step."""
    angles = panel.decomposed(k)
    of_differences, of_levels = angles.weights()
    steps = _steps(panel, k, level, null, of_differences)
    rank = len([step for step in steps if step["reject"]])
    vectors, order = _in_data_units(panel, of_levels[:, :rank])
    titles = [f"relation {j + 1}" for j in range(rank)]
    relations = [
        f"{titles[j]}: {_leading_terms(vectors[:, j], order[:, j], panel.names)}" for j in range(rank)
    ]
    return RankResult(
        rank=rank,
        vectors=pd.DataFrame(vectors, panel.labels, titles),
        relations=tuple(relations),
        tests=pd.DataFrame(steps),
        eigenvalues=angles.eigenvalues,
        N=panel.n,
        T=panel.t,
        k=k,
        level=level,
        pvalue_method=null.method,
        reps=null.count,
        names=panel.names,
        notes=tuple(pvalues.rough_limit(null.method, panel.n, panel.t, k)),
        warnings=tuple(_warnings(panel, rank, level, null)),
    )


def _steps(panel: Panel, k: int, level: float, null: Draws, weights: np.ndarray) -> list[dict[str, Any]]:
    """A row for each test of the rank j, up to the first that does not reject.

    ``weights`` are the canonical vectors of the differences.
    """
    n = panel.n
    t = panel.t
    eigenvalues = panel.decomposed(k).eigenvalues
    steps = []
    for j, stat in enumerate(edges.rank_statistics(eigenvalues, n, t, k)):
        drawn = None
        if null.largest:
            if j > 0:  # each later step has fewer series, so it needs new draws
                trends = resampling.common_trends(panel.differences, weights, j)
                null = null.following(trends, k)
            drawn = edges.statistic(null.largest[k][:, :1], n - j, t - j, k)
        pvalue, _ = pvalues.assess(stat, 1, drawn, level)
        reject = pvalue <= level
        steps.append(
            {"rank": j, "eigenvalue": eigenvalues[j], "stat": stat, "pvalue": pvalue, "reject": reject}
        )
        if pvalue > level:
            break
    return steps


def _in_data_units(panel: Panel, vectors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The vectors in the data's units, and for each the series in the order of how much they move its spread.

    The first series of that order gets the weight +1.
    """
    # A weight alone depends on the series' units. Its product with the size of a step does not.
    moves = abs(vectors) * panel.differences.std(axis=0)[:, None]
    order = np.argsort(-moves, axis=0, kind="stable")
    vectors = vectors / panel.scale[:, None]
    leading_weights = vectors[order[0], np.arange(vectors.shape[1])]
    return vectors / leading_weights, order


def _leading_terms(vector: np.ndarray, order: np.ndarray, names: tuple[str, ...]) -> str:
    terms = " ".join(f"{vector[i]:+.3g} {names[i]}" for i in order[:MOST_TERMS])
    return f"{terms} …" if len(vector) > MOST_TERMS else terms


def _warnings(panel: Panel, rank: int, level: float, null: Draws) -> list[str]:
    found = panel.cautions + pvalues.changing_volatility(null.method, panel)
    found += pvalues.too_few(null.method, null.reps, level)
    if rank > max(SMALL_RANK, SMALL_SHARE * panel.n):
        found.append(
            f"A rank of {rank} among {panel.n} series is not small, and the heuristic is reliable only for small ranks."
        )
    return found
