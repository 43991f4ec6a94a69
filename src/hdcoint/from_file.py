"""From a user's file to levels that run, for the command and the workflow. A refusal says which options would work."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import pandas as pd
import pyarrow as pa

from hdcoint.panels.faults import SeriesError, ShortenedSampleError
from hdcoint.panels.prepare import in_levels, what_was_cut
from hdcoint.reading.messages import Notes
from hdcoint.reading.options import Options
from hdcoint.reading.reader import NO_REMEDY, read_whole
from hdcoint.reading.remedies import Judge, advice, headed
from hdcoint.reading.sample import SampleError, take_sample
from hdcoint.robust import pairs
from hdcoint.runtime.option_names import option

# A test's `admit`, which refuses the levels that the test cannot take.
Admit = Callable[[pd.DataFrame], object]


@contextmanager
def levels_of(
    path: Any, given: dict[str, Any], log: bool, admit: Admit
) -> Iterator[tuple[pd.DataFrame, list[str]]]:
    """Yield the levels and the notes on them. If they are refused, here or in the block, add the remedies."""
    options = Options(**given)
    notes = Notes()
    whole = read_whole(path, options, notes)
    pa.default_memory_pool().release_unused()  # the file's text, which NumPy could not reuse
    sample = None
    try:
        sample = take_sample(whole, options, options.gaps, notes)
        yield in_levels(sample, log)
    except ValueError as error:
        reasons = _reasons(error, sample, log, admit)
        if not reasons:
            raise
        remedies = advice(whole, options, _judges(whole, log, admit)) or NO_REMEDY
        raise ValueError(notes.with_guesses(*reasons) + remedies) from None


def _reasons(error: ValueError, sample: pd.DataFrame | None, log: bool, admit: Admit) -> list[str]:
    """The sentences that explain a refusal, or none if no other reading of the file could help.

    ``sample`` is None if the error came from taking it.
    """
    if sample is not None:
        if isinstance(error, SeriesError):
            reasons, _ = _faults(sample, log, admit)
            return reasons or [str(error)]
        cut = what_was_cut(sample)
        if cut and _judge(sample, log, admit) is None:
            if isinstance(error, ShortenedSampleError):
                return [str(error)]
            return [str(error), cut]
    return [str(error)] if isinstance(error, SampleError) else []


def _judges(whole: pd.DataFrame, log: bool, admit: Admit) -> dict[str, Judge]:
    """The judges of a remedy, each under its heading, in the order in which to try them."""
    for_test = partial(_judge, log=log, admit=admit)
    for_scan = partial(_judge, log=log, admit=pairs.admit)
    judges = headed(for_test, for_scan)
    if not log:
        return judges
    not_positive = (whole <= 0).any().sum()
    if 2 * not_positive <= whole.shape[1]:
        return judges
    heading = (
        f"These may be returns or already logarithms, and the test expects levels. Without {option('log')}:"
    )
    return {heading: partial(_judge, log=False, admit=admit), **judges}


def _judge(sample: pd.DataFrame, log: bool, admit: Admit) -> Sequence[str] | None:
    """The series that keep the sample from running, or None if the rest would not run either."""
    _, series = _faults(sample, log, admit)
    return series


def _faults(sample: pd.DataFrame, log: bool, admit: Admit) -> tuple[list[str], list[str] | None]:
    """Drop refused series until the rest runs. Return the reasons, and those series: None if no rest runs."""
    reasons: list[str] = []
    series: list[str] = []
    while True:
        try:
            levels, _ = in_levels(sample.drop(columns=series), log)
            admit(levels)
            return reasons, series
        except ValueError as error:
            if not isinstance(error, SeriesError) or not error.series:
                return reasons, None
            reasons.append(error.reason)
            series += error.series
