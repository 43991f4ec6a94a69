"""How close an estimator comes to the true values that its process states: bias, RMSE and coverage."""

import numpy as np

from hdcoint.experiments.summary.outcomes import Outcome
from hdcoint.experiments.summary.scores import Score

# The endings that make a measure's name from that of a number, as in slope_bias.
BIAS = "_bias"
RMSE = "_rmse"
COVERAGE = "_coverage"
MISSING = "_missing"
# The endings under which an estimator returns the bounds of an interval.
LOW = "_low"
HIGH = "_high"


def scores_of(outcome: Outcome) -> dict[str, Score]:
    """The measures of each number that the test returns and whose true value the process states."""
    returned = dict(outcome.verdicts.numbers)
    if not np.isnan(outcome.verdicts.stat).all():
        returned["stat"] = outcome.verdicts.stat
    found = {}
    for name, truth in outcome.truth.items():
        parts = [returned[key] for key in (name, name + LOW, name + HIGH) if key in returned]
        if name in returned:
            errors = outcome.left_out(returned[name] - truth)
            found[name + BIAS] = Score(errors, share=False)
            found[name + RMSE] = _root_mean_square(errors)
        if name + LOW in returned and name + HIGH in returned:
            if (returned[name + LOW] > returned[name + HIGH]).any():
                raise ValueError(
                    f"The test {outcome.test.label!r} returned a {name + LOW} above its {name + HIGH}."
                )
            covered = _covered(truth, returned[name + LOW], returned[name + HIGH])
            found[name + COVERAGE] = Score(outcome.left_out(covered))
        # The measures above leave out a draw without an estimate or a bound, which must not go unseen.
        missing = outcome.left_out(np.where(np.isnan(truth), np.nan, np.isnan(parts).any(axis=0)))
        if (missing == 1).any():
            found[name + MISSING] = Score(missing)
    for name in found.keys() & returned.keys():
        raise ValueError(
            f"The test {outcome.test.label!r} returns {name}, which is a measure of the summary. Name it otherwise."
        )
    return found


def _root_mean_square(errors: np.ndarray) -> Score:
    """The RMSE, with the error of the delta method.

    Near the mean square m, the root √x is √m/2 + x/(2√m). So these values have the RMSE as their mean, and their
    spread gives its error. Two estimators' values can also be paired, draw by draw.
    """
    squares = errors**2
    rmse = np.sqrt(Score(squares).mean)
    if rmse == 0 or not np.isfinite(rmse):
        return Score(np.abs(errors), share=False)
    return Score(rmse / 2 + squares / (2 * rmse), share=False)


def _covered(truth: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """For each draw, whether its interval holds the truth. It is NaN where a bound or the truth is missing."""
    known = ~(np.isnan(truth) | np.isnan(low) | np.isnan(high))
    return np.where(known, (low <= truth) & (truth <= high), np.nan)
