"""Likelihood-ratio tests of β = Hφ and of weak exogeneity, with a wild bootstrap under the restriction."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import scipy

from hdcoint.canonical import gram
from hdcoint.canonical.qr import Angles
from hdcoint.fitting import draw_corrections, fit_cautions, fit_text, weights
from hdcoint.fitting.likelihood import Fitted, Restriction, space_of
from hdcoint.inference import arguments, pvalues
from hdcoint.inference.results import Result, printed_table
from hdcoint.runtime import parallel
from hdcoint.runtime.console import progress
from hdcoint.text import counted, listing


class RankConflictError(ValueError):
    """The hypothesis is well formed, but cannot be tested at the fit's rank."""


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class RestrictionResult(Result):
    """``beta`` and ``alpha`` are the estimates under the restriction."""

    hypothesis: str
    stat: float
    df: int
    asymptotic_pvalue: float
    pvalue: float
    reject: bool
    beta: pd.DataFrame
    alpha: pd.DataFrame
    rank: int
    reps: int

    def _lines(self) -> list[str]:
        weights = printed_table(self.beta.map(lambda weight: f"{weight + 0:.4g}"), fit_text.MOST_ROWS)
        return [*fit_text.of_test(self.to_dict()), "The relations under the hypothesis (beta):", *weights]


@dataclass(frozen=True)
class Hypothesis:
    """A ``null`` restriction, within the wider ``alternative``."""

    fitted: Fitted
    words: str
    null: Restriction
    alternative: Restriction
    df: int

    @property
    def stat(self) -> float:
        model = self.fitted.model
        rank = self.fitted.rank
        blocks = model.blocks(model.levels)
        return float(self._ratios(blocks, lambda restricted: Angles(restricted).eigenvalues[:rank]))

    def stats_of_draws(self, blocks: list[np.ndarray]) -> np.ndarray:
        return self._ratios(blocks, lambda restricted: gram.general(restricted, self.fitted.rank))

    def _ratios(
        self, blocks: list[np.ndarray], largest: Callable[[list[np.ndarray]], np.ndarray]
    ) -> np.ndarray:
        """Observations × Σ ln((1 − λ*)/(1 − λ)) over the ``largest`` eigenvalues, with λ* those under the null."""
        under_null = np.log1p(-largest(self.null.blocks(blocks))).sum(axis=-1)
        under_alternative = np.log1p(-largest(self.alternative.blocks(blocks))).sum(axis=-1)
        return self.fitted.observations * np.maximum(under_null - under_alternative, 0)


def of_vectors(fitted: Fitted, given: Any) -> Hypothesis:
    """β = Hφ, against any β of the same rank."""
    panel = fitted.panel
    rank = fitted.rank
    all_spreads = isinstance(given, str) and given == "spreads"
    if all_spreads:
        given = np.diff(np.eye(panel.n))  # Each column is a series less the one before it.
    matrix = weights.matrix(given, "H", panel, fitted.model.deterministic)
    _refuse_rank_zero(fitted)
    rows, columns = matrix.shape
    directions = np.linalg.matrix_rank(matrix[: panel.n] * panel.scale[:, None]) if columns else 0
    if directions < rank:
        raise RankConflictError(
            f"H has {counted(directions, 'column')} of independent weights on the series, but it must span all "
            f"the relations, and the rank is {rank}. Add columns, or fit a lower rank."
        )
    if columns == rows:
        raise ValueError(f"H has as many columns as rows, {rows}, so it restricts nothing. Drop a column.")
    null = Restriction(space_of(matrix, panel, fitted.model))
    unrestricted = Restriction(np.eye(len(fitted.units)))
    words = f"every relation is a combination of the {counted(columns, 'given vector')}"
    if all_spreads:
        words = "every relation is made of spreads (1, -1), so its weights sum to 0"
    elif columns == 1:
        words = "the relation is the given vector"
    return Hypothesis(fitted, words, null, unrestricted, df=rank * (rows - columns))


def of_exogeneity(fitted: Fitted, names: Any) -> Hypothesis:
    """The named series have rows of zeros in α. Vectors that were given stay given."""
    panel = fitted.panel
    rank = fitted.rank
    exogenous = weights.positions(names, panel.labels)
    if not exogenous:
        raise ValueError("Name at least one series that does not adjust.")
    _refuse_rank_zero(fitted)
    if len(exogenous) > panel.n - rank:
        raise RankConflictError(
            f"At rank {rank}, at least {rank} of the {panel.n} series must adjust, so at most {panel.n - rank} can be "
            f"weakly exogenous, and not {len(exogenous)}."
        )
    null = replace(fitted.restriction, exogenous=tuple(exogenous))
    verb = "does" if len(exogenous) == 1 else "do"
    words = f"{listing(panel.names[series] for series in exogenous)} {verb} not adjust (weak exogeneity)"
    return Hypothesis(fitted, words, null, fitted.restriction, df=rank * len(exogenous))


def _refuse_rank_zero(fitted: Fitted) -> None:
    if fitted.rank == 0:
        raise RankConflictError("At rank 0 the model has no relation, so there is nothing to test.")


def tested(hypothesis: Hypothesis, reps: Any, seed: Any, level: Any) -> RestrictionResult:
    """Test it by the χ² limit, and by draws from the model that is fitted under it."""
    level = arguments.level(level)
    reps = arguments.count("reps", reps)
    rng = arguments.generator(seed)
    panel = hypothesis.fitted.panel
    model = hypothesis.fitted.model
    rank = hypothesis.fitted.rank

    stat = hypothesis.stat
    restricted = Fitted.of(panel, model, hypothesis.null, rank)
    process = draw_corrections.weakened(restricted)
    if process.explodes:
        pvalue = np.nan
        doubts = [fit_cautions.NO_DRAWS]
    else:
        inflation = draw_corrections.inflation(restricted)
        with parallel.one_blas_thread(), progress(reps, "Bootstrap") as done:
            draws = model.resample(process, hypothesis.stats_of_draws, reps, rng, done, inflation)
        pvalue, _ = pvalues.from_draws(stat, draws, level)
        doubts = fit_cautions.of_test(hypothesis.fitted) + pvalues.too_few("wild", reps, level)
    return RestrictionResult(
        hypothesis=hypothesis.words,
        stat=stat,
        df=hypothesis.df,
        asymptotic_pvalue=float(scipy.special.chdtrc(hypothesis.df, stat)),
        pvalue=pvalue,
        reject=bool(pvalue <= level),
        beta=restricted.by_series(restricted.beta),
        alpha=restricted.by_series(restricted.alpha),
        rank=rank,
        reps=reps,
        N=panel.n,
        T=panel.t,
        names=panel.names,
        level=level,
        notes=() if np.isnan(pvalue) else tuple(pvalues.close_call(pvalue, level, reps)),
        warnings=tuple(doubts),
    )
