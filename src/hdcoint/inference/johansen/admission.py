"""From a user's data and options to the model that Johansen's tests fit."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from hdcoint.canonical import regressors
from hdcoint.canonical.qr import Angles
from hdcoint.inference import arguments
from hdcoint.inference.johansen import vecm
from hdcoint.panels import spacing
from hdcoint.panels.frames import as_frame
from hdcoint.panels.panel import Panel
from hdcoint.panels.prepare import prepare
from hdcoint.text import listing


@dataclass(frozen=True)
class OtherRegressors:
    """The unrestricted regressors that the user adds, with a row for every date. Messages name them by their columns."""

    table: pd.DataFrame  # the seasonal dummies, and then exog
    exog: pd.DataFrame


def admit(
    data: Any,
    k: int | str,
    deterministic: str,
    seasons: int | None = None,
    exog: Any = None,
    weighted: bool = False,
) -> tuple[Panel, OtherRegressors, vecm.Vecm]:
    """The data, its other regressors and its model. Whatever would stop the test is refused here."""
    order = _least_order(k)
    arguments.choice("deterministic", deterministic, regressors.DETERMINISTIC)
    panel = prepare(data, least_series=1)
    others = _other_regressors(panel.dates, seasons, exog)
    largest = arguments.johansen_dimensions(panel.n, panel.t, order, deterministic, others.table.shape[1])
    _refuse_zero_columns(others.table, order)
    model = vecm.Vecm(panel.values, others.table.to_numpy(), order, deterministic)
    checked_angles(panel, others, model)
    if weighted:
        model = model.weighted()
    if isinstance(k, str):
        longest = replace(model, k=min(vecm.most_lags(panel.n, panel.t), largest))
        model = replace(model, k=longest.best_order(criterion=k))
    return panel, others, model


def checked_angles(panel: Panel, others: OtherRegressors, model: vecm.Vecm) -> Angles:
    """The angles of the model's regressions (BG25 Procedure 1). Collinear regressors are refused by name."""
    free, restricted = regressors.DETERMINISTIC[model.deterministic]
    # A label for each column of the model's blocks.
    labels = list(others.table.columns)
    labels += [f"the {regressors.TERM_NAMES[power]}" for power in free]
    labels += panel.names * (model.k + 1)  # the k − 1 lags, the differences and the levels
    labels += [f"the {regressors.TERM_NAMES[power]}" for power in restricted]
    panel.refuse_collinear(model.angles.factor, len(model.levels) - model.k, labels)
    return model.angles


def _least_order(k: int | str) -> int:
    """The order that the data must allow: k itself, or 1 if a criterion is to choose it."""
    if not isinstance(k, str):
        return arguments.count("k", k)
    if k not in vecm.CRITERIA:
        raise ValueError(
            f"k must be a whole number of at least 1, or one of {', '.join(vecm.CRITERIA)}, not {k!r}."
        )
    return 1


def _refuse_zero_columns(table: pd.DataFrame, k: int) -> None:
    is_used = table.iloc[k:].any()
    idle = table.columns[~is_used].unique()
    if len(idle) > 0:
        raise ValueError(
            f"Zero after the first k = {k} rows, which serve as initial values: {listing(idle)}. Drop them."
        )


def _other_regressors(dates: pd.Index, seasons: int | None, exog: Any) -> OtherRegressors:
    no_columns = pd.DataFrame(index=range(len(dates)))
    dummies = no_columns if seasons is None else _dummies(dates, seasons)
    scaled_exog = no_columns if exog is None else _scaled_exog(dates, exog)
    table = pd.concat([dummies, scaled_exog], axis=1).astype(float)
    return OtherRegressors(table, scaled_exog)


def _dummies(dates: pd.Index, seasons: int) -> pd.DataFrame:
    seasons = min(arguments.count("seasons", seasons, least=2), len(dates))
    dummies = spacing.seasonal_dummies(spacing.of(dates).places, seasons)
    return pd.DataFrame(dummies, columns=["the seasonal dummies"] * (seasons - 1))


def _scaled_exog(dates: pd.Index, exog: Any) -> pd.DataFrame:
    """The user's regressors, each divided by its largest size."""
    frame = as_frame(exog, "exog").add_prefix("exog ")
    if len(frame) != len(dates):
        raise ValueError(
            f"exog has {len(frame)} rows and the data {len(dates)}. Give it a row for every date."
        )
    if _misaligned(dates, frame.index):
        raise ValueError("exog and the data have different dates. Align them first.")
    sizes = frame.abs().max().replace(0, 1)
    return (frame / sizes).reset_index(drop=True)


def _misaligned(data_dates: pd.Index, exog_dates: pd.Index) -> bool:
    """Whether both have dates that differ, or the same labels in another order. Other labels are not compared."""
    ours = _local_time(data_dates)
    theirs = _local_time(exog_dates)
    if theirs.equals(ours) or exog_dates.equals(data_dates):
        return False
    dated = pd.DatetimeIndex | pd.PeriodIndex
    if isinstance(ours, dated) and isinstance(theirs, dated):
        return True
    return theirs.dtype.kind == "O" and set(ours) == set(theirs)  # such as dates in text


def _local_time(index: pd.Index) -> pd.Index:
    return index.tz_localize(None) if isinstance(index, pd.DatetimeIndex) else index
