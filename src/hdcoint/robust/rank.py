"""Our estimate of the rank, with the relations in a basis that a person can read."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.canonical.bases import triangular_basis
from hdcoint.inference.johansen.alpha_beta import relation_names
from hdcoint.inference.results import p_equals, warned
from hdcoint.panels.prepare import prepare
from hdcoint.robust import bootstrap, level_shifts, profile, spreads, trends
from hdcoint.robust.bootstrap import Bootstrap, BootstrapResult
from hdcoint.robust.null import model
from hdcoint.robust.phrases import about, combination, speed, trends_at_most
from hdcoint.robust.searches import largest_score
from hdcoint.runtime import parallel
from hdcoint.runtime.console import progress
from hdcoint.text import counted, percent

# A summary prints at most this many relations.
MOST_PRINTED = 10
# A printed relation has at most this many terms.
MOST_TERMS = 4
# It leaves out a term that moves the spread by less than this share of what the largest does.
LEAST_TERM = 0.05


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class RelationsResult(BootstrapResult):
    rank: int
    trends: int
    vectors: pd.DataFrame
    spreads: pd.DataFrame
    half_lives: pd.Series
    intercept: pd.Series
    trend: pd.Series
    spread_std: pd.Series
    leading: tuple[tuple[str, ...], ...]  # the series that move each spread most
    profile: pd.DataFrame
    pvalue: float

    def plot(self, ax: Any = None) -> Any:
        """Draw the profile, and return the axes."""
        from hdcoint.plots.counts import plot_profile  # slow to load

        return plot_profile(self.profile, self.trends, self.unit, ax)

    def _lines(self) -> list[str]:
        lines = [
            f"Relations {about(self.deterministic)}: N = {self.N} series, T = {self.T}, {self.reps} bootstrap draws",
            f"Rank {self.rank} at the {percent(self.level)} level: {counted(self.rank, 'relation')} and "
            f"{trends_at_most(self.trends)}. The robust test has {p_equals(self.pvalue)}.",
        ]
        if self.trends == 0:
            full_rank = (
                f"Full rank means that every series is stationary by itself, {about(self.deterministic)}. With no common "
                "trend, that is not cointegration."
            )
            return [*lines, full_rank]
        for relation, leading in zip(self.vectors.columns[:MOST_PRINTED], self.leading, strict=False):
            spread = combination(_weights(self.vectors[relation], self.names), leading)
            lines.append(f"  {spread} ({speed(self.half_lives[relation], self.unit)})")
        if self.rank > MOST_PRINTED:
            lines.append(f"  … and {self.rank - MOST_PRINTED} more. The result's vectors has them all.")
        return lines


@dataclass(frozen=True, kw_only=True)
class Relations:
    """Some relations in the data's units, fastest first."""

    names: tuple[str, ...]
    vectors: pd.DataFrame
    spreads: pd.DataFrame
    described: pd.DataFrame  # a row for each relation, with its half_life, intercept, trend and spread_std
    leading: tuple[tuple[str, ...], ...]
    notes: list[str]

    def records(self) -> list[dict[str, Any]]:
        """Each relation by itself."""
        return [
            {
                "weights": _weights(self.vectors[relation], self.names),
                **self.described.loc[relation],
                "leading": leading,
            }
            for relation, leading in zip(self.vectors, self.leading, strict=True)
        ]


def _weights(vector: pd.Series, names: tuple[str, ...]) -> dict[str, float]:
    """The weights that are not 0, by the names of their series."""
    return {name: weight for name, weight in zip(names, vector, strict=True) if weight}


def find_relations(
    data: Any, level: float = 0.05, reps: int = 999, seed: Any = None, *, deterministic: str = "trend"
) -> RelationsResult:
    """Estimate how many cointegrating relations a panel has, and which. It suits a high rank as well as a low one.

    If `robust_test` rejects, the combinations of the series are ordered from the slowest to the fastest. With s common
    trends, the s slowest have no relation among them, and the s + 1 slowest have one. So tests of the slowest count
    the trends, and the other combinations are the relations. A relation that is too slow to be seen counts as a trend,
    so read the count as "at most s trends". The method is ours. It rests on simulation and not on a theorem.

    Parameters
    ----------
    data, level, reps, seed, deterministic
        As in `robust_test`, for two series or more. Each test after the first stops drawing once its verdict is clear.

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
        ``data @ vectors``, and in how many rows a shock to each of them halves.
    ``intercept``, ``trend``, ``spread_std``
        A spread's z-score is (spread − intercept − trend × row) / spread_std, with rows counted from 0.
    ``profile``, ``plot()``
        A DataFrame with a row for each of the N combinations, slowest first, and its picture. Row j has the
        combination's ``half_life``. ``walks`` is that of the j-th slowest among N random walks, which lies between
        ``walks_low`` and ``walks_high`` in 90% of panels.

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
    options = bootstrap.checked(level, reps, seed, deterministic)
    panel = prepare(data, wide=True)
    model.check_dimensions(panel.n, panel.t)
    with parallel.one_blas_thread():
        draws = bootstrap.run(panel, **options, panel_test=True)
        relations = describe(draws, counted_span(draws))
        combinations = profile.table(draws.of_slow_waves)
    rank = len(relations.leading)
    result = RelationsResult(
        rank=rank,
        trends=panel.n - rank,
        vectors=relations.vectors,
        spreads=relations.spreads,
        half_lives=relations.described["half_life"],
        intercept=relations.described["intercept"],
        trend=relations.described["trend"],
        spread_std=relations.described["spread_std"],
        leading=relations.leading,
        profile=combinations,
        pvalue=largest_score.pvalue(draws.logs),
        **draws.result_fields(*relations.notes),
    )
    return warned(result)


def counted_span(draws: Bootstrap) -> np.ndarray:
    """A basis of the relations that the count finds, as columns."""
    with progress(None, "Counting trends", "test") as done:
        return trends.relations(draws, done)


def describe(draws: Bootstrap, span: np.ndarray) -> Relations:
    """The relations that the columns span, in a basis that a person can read."""
    panel = draws.panel
    _, levels = draws.detrended
    sizes = levels.std(axis=0)
    vectors, own = triangular_basis(span, sizes)
    half_lives = spreads.half_lives(levels @ vectors)
    fastest_first = np.argsort(half_lives, kind="stable")
    vectors = vectors[:, fastest_first]
    own = own[fastest_first]

    gaps = levels @ vectors
    titles = [f"the relation for {panel.names[series]}" for series in own]
    moves = abs(vectors) * sizes[:, None]
    leading = [_leading(moves[:, j], series) for j, series in enumerate(own)]

    # The panel holds each series divided by its scale. A spread gets the units of its own series.
    units = panel.scale[own]
    intercept, trend = draws.lines @ vectors * units
    described = {
        "half_life": half_lives[fastest_first],
        "intercept": intercept,
        "trend": trend,
        "spread_std": gaps.std(axis=0) * units,
    }
    columns = relation_names(len(own))
    return Relations(
        names=panel.names,
        vectors=pd.DataFrame(vectors * units / panel.scale[:, None], panel.labels, columns),
        spreads=pd.DataFrame(panel.values @ vectors * units, panel.dates, columns),
        described=pd.DataFrame(described, columns),
        leading=tuple(tuple(panel.names[series] for series in each) for each in leading),
        notes=level_shifts.notes(gaps.T[..., None], titles, panel.dates),
    )


def _leading(moves: np.ndarray, own: int) -> list[int]:
    """A relation's own series, and then the others that move its spread most."""
    largest_first = np.argsort(-moves, kind="stable")
    least = LEAST_TERM * moves.max()
    others = [series for series in largest_first if series != own and moves[series] > least]
    return [own, *others[: MOST_TERMS - 1]]
