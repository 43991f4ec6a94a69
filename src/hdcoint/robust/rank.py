"""Our estimate of the rank, with the relations in a basis that a person can read."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy

from hdcoint.inference import arguments
from hdcoint.inference.results import Result, p_equals, warned
from hdcoint.panels.prepare import prepare
from hdcoint.robust import level_shifts, spreads
from hdcoint.robust.bootstrap import Bootstrap
from hdcoint.robust.null import model
from hdcoint.robust.phrases import combination, speed
from hdcoint.robust.searches import largest_score, trends
from hdcoint.runtime import parallel
from hdcoint.runtime.console import progress
from hdcoint.text import counted, percent

FULL_RANK = (
    "Full rank means that every series is stationary by itself, about a trend. With no common trend, that is not "
    "cointegration. Check that these are levels, and not returns."
)
# In words, a relation has at most so many terms, and none that moves its spread less than this share of the most.
MOST_TERMS, SMALL = 4, 0.05


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class RelationsResult(Result):
    rank: int
    trends: int
    vectors: pd.DataFrame
    spreads: pd.DataFrame
    half_lives: pd.Series
    leading: tuple[tuple[str, ...], ...]  # the series that move each spread most
    pvalue: float
    reps: int

    def _lines(self) -> list[str]:
        shown = [
            f"  {combination(each['weights'], each['leading'])} ({speed(each['half_life'])})"
            for each in records(self)
        ]
        lines = [
            f"Relations: N = {self.N} series, T = {self.T}, {self.reps} bootstrap draws",
            f"Rank {self.rank} at the {percent(self.level)} level: {counted(self.rank, 'relation')} and "
            f"{counted(self.trends, 'common trend')}. The robust test has {p_equals(self.pvalue)}.",
        ]
        if not self.trends:
            return [*lines, FULL_RANK]
        return (
            lines
            + shown[:10]
            + ([f"  … and {len(shown) - 10} more. The result's vectors has them all."] if shown[10:] else [])
        )


def records(result: RelationsResult) -> list[dict[str, Any]]:
    """Each relation by itself, without the weights that are 0."""
    return [
        {
            "weights": {result.names[i]: vector[i] for i in np.flatnonzero(vector)},
            "half_life": life,
            "leading": leading,
        }
        for vector, life, leading in zip(
            result.vectors.to_numpy().T, result.half_lives, result.leading, strict=True
        )
    ]


def find_relations(data: Any, level: float = 0.05, reps: int = 999, seed: Any = None) -> RelationsResult:
    """Estimate how many cointegrating relations a panel has, and which. It suits a high rank as well as a low one.

    If `robust_test` rejects, the combinations of the series are ordered from the slowest to the fastest. With s common
    trends, the s slowest have no relation among them, and the s + 1 slowest have one. So a test of more and more of
    them counts the trends, and the other combinations are the relations. One that is too slow to be seen counts as a
    trend. The method is ours. It rests on simulation and not on a theorem.

    Parameters
    ----------
    data, level, reps, seed
        As in `robust_test`. Each test after the first stops drawing once its verdict is clear.

    Returns
    -------
    A result with

    ``rank``, ``trends``
        They add up to N. The rank is 0 whenever `robust_test`, whose ``pvalue`` it has, does not reject. A stationary
        series is a relation by itself, so a rank of N means that all are stationary, and is not cointegration.
    ``vectors``
        An N × rank DataFrame, fastest first. As many series as there are trends serve as anchors. Each relation
        gives one of the other series the weight 1, and has only the anchors besides.
    ``spreads``, ``half_lives``
        ``data @ vectors``, and in how many rows a shock to each of them halves. A spread may have a linear trend.

    Examples
    --------
    >>> import hdcoint
    >>> process = {"pi": {"family": "autoregressive", "rho": 0.5, "rank": 8}, "mix": True}
    >>> found = hdcoint.find_relations(hdcoint.simulate_panel(10, 400, process, seed=0), reps=199, seed=0)
    >>> found.rank, found.trends
    (8, 2)

    References
    ----------
    - docs/robust.md has the method.
    - Box and Tiao (1977), A canonical analysis of multiple time series, Biometrika 64, for the order of the
      combinations.
    - Phillips (1991), Optimal inference in cointegrated systems, Econometrica 59, for the triangular basis.
    """
    level, reps, rng = arguments.level(level), arguments.count("reps", reps), arguments.generator(seed)
    panel = prepare(data, wide=True)
    model.check_dimensions(panel.n, panel.t)
    with parallel.one_blas_thread():
        result = relations(Bootstrap(panel, level, reps, rng, whole=True))
    return warned(result)


def relations(bootstrap: Bootstrap) -> RelationsResult:
    panel, levels = bootstrap.panel, bootstrap.detrended[1]
    with progress(None, "Counting trends", "test") as done:
        span = trends.relations(bootstrap.fitted, bootstrap.logs, bootstrap.signs, bootstrap.level, done)
    sizes = levels.std(axis=0)
    vectors, own = _readable(span, sizes)
    order = np.argsort(lives := spreads.half_lives(levels @ vectors), kind="stable")
    vectors, own, rank = vectors[:, order], own[order], len(own)
    columns = [f"relation {j + 1}" for j in range(rank)]
    notes = level_shifts.notes(
        bootstrap, (levels @ vectors).T[..., None], [f"the relation for {panel.names[i]}" for i in own]
    )
    moves = abs(vectors) * sizes[:, None]
    weights = vectors * panel.scale[own] / panel.scale[:, None]
    return RelationsResult(
        rank=rank,
        trends=panel.n - rank,
        vectors=pd.DataFrame(weights, panel.labels, columns),
        spreads=pd.DataFrame(panel.values @ vectors * panel.scale[own], panel.dates, columns),
        half_lives=pd.Series(lives[order], columns, name="half_life"),
        leading=tuple(tuple(panel.names[i] for i in _leading(moves[:, j], own[j])) for j in range(rank)),
        pvalue=largest_score.pvalue(bootstrap.logs),
        **bootstrap.common(*notes),
    )


def _readable(span: np.ndarray, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The same relations, each solved for a series of its own, and those series. Pivoting keeps the weights small."""
    if not (rank := span.shape[1]):
        return span, np.arange(0)
    basis = np.linalg.qr(span * sizes[:, None])[0]
    own = scipy.linalg.qr(basis.T, mode="r", pivoting=True)[1][:rank]
    vectors = np.linalg.solve(basis[own].T, basis.T).T * sizes[own] / sizes[:, None]
    vectors[own] = np.eye(rank)
    return vectors, own


def _leading(moves: np.ndarray, own: int) -> list[int]:
    large = [i for i in np.argsort(-moves, kind="stable") if i != own and moves[i] > SMALL * moves.max()]
    return [own, *large[: MOST_TERMS - 1]]
