"""From a user's file to levels that run, for the command and the workflow. A refusal says which options would work."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import pandas as pd

from hdcoint import words
from hdcoint.inference import arguments, bootstrap
from hdcoint.inference.panel import Panel, SeriesError, in_levels, what_was_cut
from hdcoint.reading.messages import Notes
from hdcoint.reading.options import Options
from hdcoint.reading.panel import NO_REMEDY, read_whole
from hdcoint.reading.remedies import advice, headed
from hdcoint.reading.sample import SampleError, take_sample
from hdcoint.robust import model, scan

# It raises what the work itself would raise on these levels, but makes no draws.
Trial = Callable[[pd.DataFrame], object]


def try_test(levels: pd.DataFrame, k: int = 1, r: int = 1, finite_sample: bool = False) -> None:
    panel = Panel.of(levels)
    arguments.dimensions(panel.n, panel.t, arguments.count("k", k), r, finite_sample)
    panel.decomposed(k)


def try_check(levels: pd.DataFrame) -> None:
    panel = Panel.of(levels, wide=True)
    scan.check_dimensions(panel.n, panel.t)
    bootstrap.identities(panel)


def try_analysis(levels: pd.DataFrame, k: int = 1, r: int = 1, finite_sample: bool = False) -> None:
    if len(levels) > model.LEAST_DATES and arguments.largest_order(levels.shape[1], len(levels) - 1) < 1:
        try_check(levels)
    else:
        try_test(levels, k, r, finite_sample)


@contextmanager
def levels_of(
    path: Any, given: dict[str, Any], log: bool, trial: Trial
) -> Iterator[tuple[pd.DataFrame, list[str]]]:
    """Yield the levels and the notes on them. If they are refused, here or in the block, add the remedies."""
    options, notes, sample = Options(**given), Notes(), None
    whole = read_whole(path, options, notes)
    try:
        sample = take_sample(whole, options, options.gaps, notes)
        yield in_levels(sample, log)
    except ValueError as error:
        reasons = [str(error)]
        if sample is not None and isinstance(error, SeriesError):
            reasons = _faults(sample, log, trial)[0] or reasons
        elif sample is not None and (cut := what_was_cut(sample)) and _judge(sample, log, trial) is None:
            reasons += [cut] * (cut not in reasons[0])
        elif not isinstance(error, SampleError):
            raise
        judges = headed(partial(_judge, log=log, trial=trial), partial(_judge, log=log, trial=try_check))
        if log and 2 * (whole <= 0).any().sum() > whole.shape[1]:
            heading = f"These may be returns or already logarithms, and the test expects levels. Without {words.option('log')}:"
            judges = {heading: partial(_judge, log=False, trial=trial)} | judges
        raise ValueError(" ".join(reasons) + (advice(whole, options, judges) or NO_REMEDY)) from None


def _faults(sample: pd.DataFrame, log: bool, trial: Trial) -> tuple[list[str], list[str] | None]:
    """All that is wrong, and the series at fault: None if the rest would not run either."""
    reasons: list[str] = []
    series: list[str] = []
    while True:
        try:
            trial(in_levels(sample.drop(columns=series), log)[0])
            return reasons, series
        except ValueError as error:
            if not isinstance(error, SeriesError) or not error.series:
                return reasons, None
            reasons, series = [*reasons, error.reason], series + error.series


def _judge(sample: pd.DataFrame, log: bool, trial: Trial) -> Sequence[str] | None:
    return _faults(sample, log, trial)[1]
