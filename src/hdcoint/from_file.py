"""From a user's file to levels that run, for the command and the workflow. A refusal says which options would work."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import pandas as pd
import pyarrow as pa

from hdcoint.panels.faults import SeriesError
from hdcoint.panels.prepare import in_levels, what_was_cut
from hdcoint.reading.messages import Notes
from hdcoint.reading.options import Options
from hdcoint.reading.reader import NO_REMEDY, read_whole
from hdcoint.reading.remedies import advice, headed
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
    options, notes, sample = Options(**given), Notes(), None
    whole = read_whole(path, options, notes)
    pa.default_memory_pool().release_unused()  # the file's text, which NumPy could not reuse
    try:
        sample = take_sample(whole, options, options.gaps, notes)
        yield in_levels(sample, log)
    except ValueError as error:
        reasons = [str(error)]
        if sample is not None and isinstance(error, SeriesError):
            reasons = _faults(sample, log, admit)[0] or reasons
        elif sample is not None and (cut := what_was_cut(sample)) and _judge(sample, log, admit) is None:
            if cut not in reasons[0]:
                reasons.append(cut)
        elif not isinstance(error, SampleError):
            raise
        judges = headed(partial(_judge, log=log, admit=admit), partial(_judge, log=log, admit=pairs.admit))
        if log and 2 * (whole <= 0).any().sum() > whole.shape[1]:
            heading = f"These may be returns or already logarithms, and the test expects levels. Without {option('log')}:"
            judges = {heading: partial(_judge, log=False, admit=admit)} | judges
        raise ValueError(" ".join(reasons) + (advice(whole, options, judges) or NO_REMEDY)) from None


def _faults(sample: pd.DataFrame, log: bool, admit: Admit) -> tuple[list[str], list[str] | None]:
    """All that is wrong, and the series at fault: None if the rest would not run either."""
    reasons: list[str] = []
    series: list[str] = []
    while True:
        try:
            admit(in_levels(sample.drop(columns=series), log)[0])
            return reasons, series
        except ValueError as error:
            if not isinstance(error, SeriesError) or not error.series:
                return reasons, None
            reasons, series = [*reasons, error.reason], series + error.series


def _judge(sample: pd.DataFrame, log: bool, admit: Admit) -> Sequence[str] | None:
    return _faults(sample, log, admit)[1]
