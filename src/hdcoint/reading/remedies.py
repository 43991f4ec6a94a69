"""Find the options that would turn a refused file into a panel that runs, by trying them."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from hdcoint.reading.bars import find_bar
from hdcoint.reading.messages import Notes, ReadError, listing
from hdcoint.reading.options import GAPS, Options
from hdcoint.reading.sample import spoilt, take_dates, take_sample
from hdcoint.runtime import option_names

# A judge names the series that keep a panel from running, or gives None if no choice of series can help.
Judge = Callable[[pd.DataFrame], Sequence[str] | None]
# The options of a remedy take at most this many characters, which is a few lines. It is a judgement.
LONGEST_REMEDY = 300
# A refusal lists at most this many remedies. It is a judgement.
MOST_REMEDIES = 4
# No remedy fills more than this share of a series, whose flat stretches would then decide the test. It is a judgement.
MOST_FILLED = 0.2
# The smallest T that the scan of pairs takes.
FEWEST_SCAN_STEPS = 20
# No remedy is offered if one asset's fields are more than this share of the columns. It is a judgement.
BAR_SHARE = 1 / 3


class Remedy(NamedTuple):
    """A rule for gaps and the series to exclude, with the dates and the series that they leave."""

    gaps: str
    excluded: list[str]
    dates: int
    kept: list[str]


def headed(test: Judge, scan: Judge) -> dict[str, Judge]:
    """The two judges, each under the heading of its remedies."""
    return {
        "What works:": test,
        f"Only {option_names.scan_name()} takes so few dates for so many series. For that:": scan,
    }


def by_size() -> dict[str, Judge]:
    """The judges for a caller whose test is not known: the published test needs T/N > 2, and the scan T ≥ 20."""

    def judge(frame: pd.DataFrame, fewest_steps: int) -> Sequence[str] | None:
        steps = len(frame) - 1
        if frame.shape[1] < 2 or steps < fewest_steps:
            return None
        constant = frame.min() == frame.max()
        return list(frame.columns[constant])

    return headed(
        test=lambda frame: judge(frame, 2 * frame.shape[1] + 1),
        scan=lambda frame: judge(frame, FEWEST_SCAN_STEPS),
    )


def advice(whole: pd.DataFrame, options: Options, judges: Mapping[str, Judge]) -> str:
    """The remedies of the first judge that accepts any, under that judge's heading. The best comes first."""
    bar = whole.columns[find_bar(whole.to_numpy())]
    if len(bar) > BAR_SHARE * whole.shape[1]:
        return f" And {listing(bar)} are fields of one asset. Test one price of each of several assets."
    for heading, judge in judges.items():
        remedies = sorted(_find_remedies(whole, options, judge), key=_rank)
        short = [remedy for remedy in remedies if len(_typed(remedy, options)) <= LONGEST_REMEDY]
        if remedies and not short:
            short = _with_fewer_series(remedies[0], whole, options, judge)
        if short:
            lines = [_as_line(remedy, options) for remedy in short[:MOST_REMEDIES]]
            return "\n  ".join([f"\n{heading}", *lines])
    return ""


def _find_remedies(whole: pd.DataFrame, options: Options, judge: Judge) -> list[Remedy]:
    """Try each rule for gaps: first without the empty series, then without those that have the most gaps."""
    dated = take_dates(whole, options, Notes())
    unreadable = spoilt(dated)
    missing = dated.drop(columns=unreadable).isna()
    exclusions = [missing.columns[missing.all()], _costly_series(missing)]
    other_rules = [gaps for gaps in GAPS if gaps not in (options.gaps, "refuse")]

    # Remedies that leave the same panel count as one. A panel is known by its shape and its sum.
    found: dict[tuple[tuple[int, int], float], Remedy] = {}
    for attempt, gappy in enumerate(exclusions):
        for gaps in [options.gaps, *other_rules]:
            excluded = list(unreadable)
            if gaps != "drop_series":  # That rule drops them unasked.
                excluded.extend(gappy)
            outcome = _try_options(whole, options, gaps, excluded, judge)
            if outcome is None:
                continue
            sample, remedy = outcome
            if gaps == "fill" and gaps in other_rules and missing[remedy.kept].mean().max() > MOST_FILLED:
                continue
            if attempt == 0 and gaps == options.gaps:
                return [remedy]  # The user's own rule for gaps will do.
            found.setdefault((sample.shape, sample.to_numpy().sum()), remedy)
    return list(found.values())


def _costly_series(missing: pd.DataFrame) -> pd.Index:
    """The series whose gaps cost more dates than they are worth: the rest keep the most values with T/N > 2."""
    by_gaps = missing.sum().sort_values(kind="stable").index
    # Entry n of each array is for the n series with the fewest gaps.
    series = np.arange(len(by_gaps) + 1)
    complete_dates = np.array([0, *(~missing[by_gaps]).cummin(axis=1).sum()])
    values = np.where(complete_dates - 1 > 2 * series, series * complete_dates, 0)
    left_out = by_gaps[np.argmax(values) :]
    return left_out[missing[left_out].any()]


def _try_options(
    whole: pd.DataFrame, options: Options, gaps: str, excluded: list[str], judge: Judge
) -> tuple[pd.DataFrame, Remedy] | None:
    """Exclude more series until the judge finds no fault. Give the panel and its remedy, or None if that fails."""
    with suppress(ReadError):
        while True:
            sample = take_sample(whole.drop(columns=excluded), options, gaps, Notes())
            faults = judge(sample)
            if faults is None:
                break
            if not faults:
                return sample, Remedy(gaps, excluded, dates=len(sample), kept=list(sample.columns))
            excluded = [*excluded, *faults]
    return None


def _rank(remedy: Remedy) -> tuple[bool, int]:
    """The remedy that keeps the most values comes first. Filling makes values up, so it comes last."""
    return remedy.gaps == "fill", -remedy.dates * len(remedy.kept)


def _with_fewer_series(remedy: Remedy, whole: pd.DataFrame, options: Options, judge: Judge) -> list[Remedy]:
    """A remedy that is too long to type, cut to as many of its series as can be named."""
    lengths = np.cumsum([len(name) + len('"", ') for name in remedy.kept])
    room = LONGEST_REMEDY - len("--columns --gaps drop_series in place of your own --columns")
    fitting = max(2, int((lengths < room).sum()))
    others = list(whole.columns.drop(remedy.kept[:fitting]))
    outcome = _try_options(whole, options, remedy.gaps, others, judge)
    return [] if outcome is None else [outcome[1]]


def _typed(remedy: Remedy, options: Options) -> str:
    """The options. A long list of series to exclude gives way to a shorter one of those to keep."""
    rule = {} if remedy.gaps == options.gaps else {"gaps": remedy.gaps}
    if not remedy.excluded:
        return option_names.options(rule) or "no other change"
    excluding = option_names.options({"exclude": [*options.exclude, *remedy.excluded], **rule})
    if len(excluding) <= LONGEST_REMEDY / 2:
        return excluding
    keeping = option_names.options({"columns": remedy.kept, **rule})
    if options.columns is not None:  # On the command line, a second --columns would add to the user's own.
        keeping += f" in place of your own {option_names.option('columns')}"
    return min(excluding, keeping, key=len)


def _as_line(remedy: Remedy, options: Options) -> str:
    effect = "" if remedy.gaps == options.gaps else f"{GAPS[remedy.gaps]}; "
    series = len(remedy.kept)
    size = f"{remedy.dates} dates × {series} series: N = {series}, T = {remedy.dates - 1}"
    return f"{_typed(remedy, options)} ({effect}leaves {size})"
