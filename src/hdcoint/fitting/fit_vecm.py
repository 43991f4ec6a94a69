"""Johansen's estimates of an error-correction model, at a rank or for given vectors."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.fitting import (
    adjusting,
    fit_cautions,
    fit_text,
    forecasts,
    long_run,
    responses,
    restrictions,
    weights,
)
from hdcoint.fitting.likelihood import Fitted, Restriction, space_of
from hdcoint.inference import arguments
from hdcoint.inference.johansen import admission, alpha_beta
from hdcoint.inference.johansen.vecm import Vecm
from hdcoint.inference.results import Result, to_json, warned
from hdcoint.panels import spacing
from hdcoint.panels.panel import Panel
from hdcoint.runtime import parallel
from hdcoint.runtime.option_names import option
from hdcoint.text import counted, listing

# An equation names at most this many series.
MOST_TERMS = 8


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class FitResult(Result):
    """`fit_vecm` describes the fields. Those that take long at a large N are computed when they are first read."""

    rank: int
    k: int
    deterministic: str
    seasons: int | None
    observations: int
    given: bool
    unit: str
    beta: pd.DataFrame
    alpha: pd.DataFrame
    beta_se: pd.DataFrame
    alpha_se: pd.DataFrame
    intercept: pd.Series
    trend: pd.Series
    restricted_se: pd.Series | None
    gamma: tuple[pd.DataFrame, ...]
    residuals: pd.DataFrame
    spreads: pd.DataFrame
    trend_weights: pd.DataFrame
    common_trends: pd.DataFrame
    _fitted: Fitted

    @cached_property
    def half_lives(self) -> pd.Series:
        rows = np.arange(self.T + 1)[:, None]
        gaps = self.spreads - self.intercept - self.trend.to_numpy() * rows
        found = long_run.half_lives(gaps.to_numpy(), self._fitted.panel.spacing.places, self.seasons)
        return pd.Series(found, self.spreads.columns)

    @cached_property
    def adjustment(self) -> pd.DataFrame:
        return adjusting.table(self._fitted, self.level)

    def forecast(self, steps: int, level: float = 0.05) -> forecasts.Forecast:
        """The next ``steps`` rows, with intervals that each miss with the chance ``level``."""
        steps = arguments.count("steps", steps)
        try:
            level = arguments.level(level)
        except ValueError:
            raise ValueError(
                f"level is the chance of a miss, such as 0.05 for 95% intervals, and not {level!r}."
            ) from None
        return warned(forecasts.of(self._fitted, steps, level))

    def impulse_responses(self, steps: int, *, orthogonal: bool = False) -> responses.Responses:
        """The levels' responses to a shock to each series, from step 0 to ``steps``."""
        steps = arguments.count("steps", steps, least=0)
        return responses.of(self._fitted, steps, arguments.flag("orthogonal", orthogonal), self.level)

    def test_vectors(self, H: Any, reps: int = 999, seed: Any = None) -> restrictions.RestrictionResult:
        """Test β = Hφ: that every relation is a combination of the columns of ``H``."""
        hypothesis = restrictions.of_vectors(self._fitted, H)
        return warned(restrictions.tested(hypothesis, reps, seed, self.level))

    def test_exogeneity(
        self, series: Any, reps: int = 999, seed: Any = None
    ) -> restrictions.RestrictionResult:
        """Test that none of the named series adjusts to any relation."""
        hypothesis = restrictions.of_exogeneity(self._fitted, series)
        return warned(restrictions.tested(hypothesis, reps, seed, self.level))

    def plot(self) -> Any:
        """A figure of the common trends, and of who adjusts."""
        from hdcoint.plots.paths import plot_model  # slow to load

        return plot_model(self.common_trends, self.adjustment)

    def to_dict(self) -> dict[str, Any]:
        by_relation = {
            "intercept": dict(self.intercept),
            "trend": dict(self.trend),
            "restricted_se": None if self.restricted_se is None else dict(self.restricted_se),
            "half_lives": dict(self.half_lives),
            "leading": {relation: self._leading(relation) for relation in self.beta},
        }
        return super().to_dict() | to_json(by_relation) | {"adjustment": to_json(self.adjustment)}

    def _leading(self, relation: str) -> list[str]:
        """The series of a relation's equation: one with the weight 1 if there is one, and those that move it most."""
        panel = self._fitted.panel
        vector = self.beta[relation].to_numpy()
        moves = abs(vector) * panel.scale * panel.values.std(axis=0)
        first = (vector == 1).argmax() if (vector == 1).any() else moves.argmax()
        others = [series for series in np.argsort(-moves) if series != first and vector[series] != 0]
        return [self.names[series] for series in (first, *sorted(others[: MOST_TERMS - 1]))]

    def _lines(self) -> list[str]:
        return fit_text.lines(self.to_dict())


@parallel.one_blas_thread()
def fit_vecm(
    data: Any,
    rank: int | None = None,
    k: int | str = 2,
    deterministic: str = "constant",
    seasons: int | None = None,
    *,
    vectors: Any = None,
    level: float = 0.05,
) -> FitResult:
    """Fit ΔX_t = αβ′X_{t−1} + Σ_{i<k} Γᵢ ΔX_{t−i} + Φ D_t + ε_t by maximum likelihood, at a rank or for given vectors.

    It tests no rank. Take that from `check`, `find_relations` or `johansen`.

    Parameters
    ----------
    data, deterministic, seasons
        As in `johansen`.
    rank : int
        The number of relations, from 0 to N. Each is solved for one of the first ``rank`` series, or for other series
        if the relations hardly involve those.
    k : int or {"aic", "bic", "hq"}
        The order of the VAR in levels, or the criterion that chooses it. There are k − 1 lagged differences.
    vectors : array, DataFrame or mapping
        β itself, in place of a rank, with a row for each series and a column for each relation. Names are matched, and
        a series that they leave out has the weight 0. A mapping is one relation, and a list of mappings is several.
        A restricted term is estimated, unless it has a last row, as in the ``beta`` of `johansen`.
    level : float
        The size of the fit's tests.

    Returns
    -------
    A result that prints each relation as an equation, and says who adjusts. It has

    ``beta``, ``alpha``, ``beta_se``, ``alpha_se``
        DataFrames with a row for each series and a column for each relation. A fixed weight has a standard error of 0.
    ``gamma``, ``residuals``
        The DataFrames Γ₁ … Γ_{k−1}, with a row for each equation; and the errors of all dates but the first k.
    ``spreads``, ``intercept``, ``trend``, ``half_lives``
        ``data @ beta``. A relation's gap is spread − intercept − trend × row, with rows counted from 0.
        ``restricted_se`` is the standard error of whichever of the two is a restricted term.
    ``common_trends``, ``trend_weights``
        Gonzalo and Granger's N − rank trends, ``data @ trend_weights``. Each is the permanent part of one series,
        up to a constant or a line.
    ``adjustment``, ``plot()``
        For each series, the share of its changes' variance that the gaps have ``explained`` beyond chance, the ``pvalue`` of a
        test that it is 0, and whether it ``adjusts``. The figure shows that beside the trends.
    ``test_vectors(H, reps=999, seed=None)``, ``test_exogeneity(series, reps=999, seed=None)``
        The tests of β = Hφ, and that the named series do not adjust. ``H`` is written as ``vectors`` is, or is
        "spreads" for all the vectors (1, −1). Each test gives ``stat``, ``df``, ``asymptotic_pvalue``, the ``pvalue``
        of a wild bootstrap under the restriction, ``reject``, and the restricted ``beta`` and ``alpha``.
    ``forecast(steps, level=0.05)``
        It has ``mean``, ``lower`` and ``upper``, each steps × N, and ``plot(series=None)``.
    ``impulse_responses(steps, orthogonal=False)``
        Its ``values[h, i, j]`` is the response of series i, h rows after a shock of one unit to series j. Orthogonal
        shocks are Cholesky's, of one standard deviation. It has ``to_shock(name)`` and ``plot(shocks=None, series=None)``.

    Examples
    --------
    >>> import hdcoint
    >>> levels = hdcoint.simulate_panel(3, 400, {"pi": {"family": "pair", "rho": 0.5}}, seed=0)
    >>> fit = hdcoint.fit_vecm(levels, rank=1)
    >>> fit.beta["relation 1"].round(1).abs().tolist()
    [1.0, 1.0, 0.0]
    >>> fit.test_vectors([1, -1, 0], seed=0).reject, fit.test_vectors([1, -2, 0], seed=0).reject
    (False, True)
    >>> fit.forecast(8).mean.shape
    (8, 3)

    References
    ----------
    - docs/model.md has the conventions and the limits.
    - Johansen (1995), Likelihood-Based Inference in Cointegrated Vector Autoregressive Models, Oxford
      University Press.
    - Gonzalo and Granger (1995), Estimation of common long-memory components in cointegrated systems, Journal of
      Business and Economic Statistics 13.
    - Boswijk, Cavaliere, Rahbek and Taylor (2016), Inference on co-integration parameters in heteroskedastic vector
      autoregressions, Journal of Econometrics 192, for the bootstrap.
    - Lütkepohl (2005), New Introduction to Multiple Time Series Analysis, Springer, for forecasts and responses.
    """
    level = arguments.level(level)
    if rank is None and vectors is None:
        raise ValueError("Give the rank, which check or johansen can estimate, or the vectors themselves.")
    if rank is not None:
        rank = arguments.count("rank", rank, least=0)
    panel, model = admit(data, rank, k, deterministic, seasons)

    # 1. Reduced-rank regression under β = Hφ. Given vectors are H, and without them H = I.
    rows = np.arange(len(alpha_beta.row_labels(panel, deterministic)))
    if vectors is None:
        assert rank is not None
        fitted = Fitted.of(panel, model, Restriction(np.eye(len(rows))), rank)
        estimated = np.delete(rows, fitted.own)
    else:
        matrix = _given_vectors(vectors, rank, panel, deterministic)
        restriction = Restriction(space_of(matrix, panel, model))
        fitted = Fitted.of(panel, model, restriction, matrix.shape[1], matrix[: panel.n])
        estimated = rows[len(matrix) :]

    # 2. What follows from the estimates, in the data's units.
    levels = panel.frame()
    beta = fitted.by_series(fitted.beta)
    beta_errors = long_run.beta_errors(fitted, estimated)
    spreads = levels @ beta
    intercept, trend = long_run.lines(fitted, spreads.to_numpy())
    trend_weights = long_run.trend_weights(fitted)
    units = panel.scale[:, None] / panel.scale
    result = FitResult(
        rank=fitted.rank,
        k=model.k,
        deterministic=deterministic,
        seasons=seasons,
        observations=fitted.observations,
        given=vectors is not None,
        unit=panel.spacing.unit,
        beta=beta,
        alpha=fitted.by_series(fitted.alpha),
        beta_se=fitted.by_series(beta_errors),
        alpha_se=fitted.by_series(long_run.alpha_errors(fitted)),
        intercept=pd.Series(intercept, beta.columns),
        trend=pd.Series(trend, beta.columns),
        restricted_se=pd.Series(beta_errors[-1], beta.columns) if len(rows) > panel.n else None,
        gamma=tuple(
            pd.DataFrame(each.T * units, panel.labels, panel.labels) for each in fitted.estimates.gammas
        ),
        residuals=pd.DataFrame(
            fitted.estimates.residuals * panel.scale, panel.dates[model.k :], panel.labels
        ),
        spreads=spreads,
        trend_weights=trend_weights,
        common_trends=levels @ trend_weights,
        _fitted=fitted,
        N=panel.n,
        T=panel.t,
        names=panel.names,
        level=level,
        notes=tuple(_notes(fitted, seasons, given=vectors is not None)),
        warnings=tuple(fit_cautions.of_fit(fitted, given=vectors is not None)),
    )
    return warned(result)


def admit(
    data: Any, rank: int | None, k: int | str, deterministic: str, seasons: int | None
) -> tuple[Panel, Vecm]:
    """The data and its model. Whatever would stop a fit at that rank is refused here."""
    panel, _, model = admission.admit(data, k, deterministic, seasons)
    repeated = {name for name in panel.names if panel.names.count(name) > 1}
    if repeated:
        raise ValueError(f"More than one series is called {listing(sorted(repeated))}. Rename the columns.")
    if rank is not None and rank > panel.n:
        raise ValueError(
            f"{option('rank', rank)} exceeds the number of series. Choose from 0 to N = {panel.n}: a rank of "
            f"{panel.n - 1} leaves one common trend."
        )
    return panel, model


def _given_vectors(vectors: Any, rank: int | None, panel: Panel, deterministic: str) -> np.ndarray:
    matrix = weights.matrix(vectors, "vectors", panel, deterministic)
    weights.refuse_dependent(matrix[: panel.n], "vectors", panel)
    if rank not in (None, matrix.shape[1]):
        raise ValueError(
            f"The rank is {rank}, but vectors has {counted(matrix.shape[1], 'column')}. Give only one of the two."
        )
    return matrix


def _notes(fitted: Fitted, seasons: int | None, given: bool) -> list[str]:
    panel = fitted.panel
    notes = []
    if not given and (fitted.own != np.arange(fitted.rank)).any():
        notes.append(
            "Other programs solve the relations for the first series. That gives large, offsetting weights here, so they "
            f"are solved for {listing(panel.names[series] for series in fitted.own)}. The model is the same."
        )
    if seasons is not None:
        notes += spacing.gap_notes(panel.dates, panel.spacing.places)
    return notes
