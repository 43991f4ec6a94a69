"""Our estimate of the rank, with the relations in a basis that a person can read."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy

from hdcoint.inference import arguments
from hdcoint.inference.results import Result, p_equals, warned
from hdcoint.panels.prepare import prepare
from hdcoint.robust import bootstrap, level_shifts, spreads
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
# A summary prints at most this many relations.
MOST_PRINTED = 10
# A printed relation has at most this many terms.
MOST_TERMS = 4
# It leaves out a term that moves the spread by less than this share of what the largest does.
LEAST_TERM = 0.05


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
        lines = [
            f"Relations: N = {self.N} series, T = {self.T}, {self.reps} bootstrap draws",
            f"Rank {self.rank} at the {percent(self.level)} level: {counted(self.rank, 'relation')} and "
            f"{counted(self.trends, 'common trend')}. The robust test has {p_equals(self.pvalue)}.",
        ]
        if self.trends == 0:
            return [*lines, FULL_RANK]
        for relation in records(self)[:MOST_PRINTED]:
            spread = combination(relation["weights"], relation["leading"])
            lines.append(f"  {spread} ({speed(relation['half_life'])})")
        if self.rank > MOST_PRINTED:
            lines.append(f"  … and {self.rank - MOST_PRINTED} more. The result's vectors has them all.")
        return lines


def records(result: RelationsResult) -> list[dict[str, Any]]:
    """Each relation by itself, without the weights that are 0."""
    vectors = result.vectors.to_numpy().T
    found = []
    for vector, half_life, leading in zip(vectors, result.half_lives, result.leading, strict=True):
        weights = {result.names[series]: vector[series] for series in np.flatnonzero(vector)}
        found.append({"weights": weights, "half_life": half_life, "leading": leading})
    return found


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
    level = arguments.level(level)
    reps = arguments.count("reps", reps)
    rng = arguments.generator(seed)
    panel = prepare(data, wide=True)
    model.check_dimensions(panel.n, panel.t)
    with parallel.one_blas_thread():
        result = count_relations(bootstrap.run(panel, level, reps, rng, panel_test=True))
    return warned(result)


def count_relations(draws: Bootstrap) -> RelationsResult:
    panel = draws.panel
    with progress(None, "Counting trends", "test") as done:
        span = trends.relations(draws.fitted, draws.logs, draws.signs, draws.level, done)
    rank = span.shape[1]

    _, levels = draws.detrended
    sizes = levels.std(axis=0)
    vectors, own = _triangular_basis(span, sizes)
    half_lives = spreads.half_lives(levels @ vectors)
    fastest_first = np.argsort(half_lives, kind="stable")
    vectors = vectors[:, fastest_first]
    own = own[fastest_first]

    titles = [f"the relation for {panel.names[series]}" for series in own]
    notes = level_shifts.notes((levels @ vectors).T[..., None], titles, panel.dates)
    moves = abs(vectors) * sizes[:, None]
    leading = [_leading(moves[:, j], own[j]) for j in range(rank)]

    # The panel holds each series divided by its scale. A spread gets the units of its own series.
    columns = [f"relation {j + 1}" for j in range(rank)]
    return RelationsResult(
        rank=rank,
        trends=panel.n - rank,
        vectors=pd.DataFrame(vectors * panel.scale[own] / panel.scale[:, None], panel.labels, columns),
        spreads=pd.DataFrame(panel.values @ vectors * panel.scale[own], panel.dates, columns),
        half_lives=pd.Series(half_lives[fastest_first], columns, name="half_life"),
        leading=tuple(tuple(panel.names[series] for series in each) for each in leading),
        pvalue=largest_score.pvalue(draws.logs),
        **draws.result_fields(*notes),
    )


def _triangular_basis(span: np.ndarray, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The same relations, each solved for a series of its own; and those series. Pivoting keeps the weights small."""
    rank = span.shape[1]
    if rank == 0:
        return span, np.arange(0)
    basis = np.linalg.qr(span * sizes[:, None])[0]
    _, pivots = scipy.linalg.qr(basis.T, mode="r", pivoting=True)
    own = pivots[:rank]
    solved = np.linalg.solve(basis[own].T, basis.T).T
    vectors = solved * sizes[own] / sizes[:, None]
    vectors[own] = np.eye(rank)  # The solution has these ones and zeros only up to rounding.
    return vectors, own


def _leading(moves: np.ndarray, own: int) -> list[int]:
    """A relation's own series, and then the others that move its spread most."""
    largest_first = np.argsort(-moves, kind="stable")
    least = LEAST_TERM * moves.max()
    others = [series for series in largest_first if series != own and moves[series] > least]
    return [own, *others[: MOST_TERMS - 1]]
