"""Cheap signs that a panel is not what the tests assume. Each finding is a sentence for the user."""

import re

import numpy as np

from hdcoint.canonical.regressors import demean
from hdcoint.panels.faults import dependent
from hdcoint.reading.bars import find_bar
from hdcoint.runtime.option_names import in_python, option
from hdcoint.text import listing


def _flat_ends(values: np.ndarray, names: tuple[str, ...]) -> list[str]:
    """Series that stand still at either end, as after a delisting or before a listing."""
    still = values[1:] == values[:-1]
    found = []
    for end, steps in (("last", still[::-1]), ("first", still)):
        runs = steps.argmin(axis=0)
        # A series that often stands still, like a policy rate, needs a longer run to be unusual.
        usual = (still.sum(axis=0) - runs + 1) / (len(still) - runs + 1)
        for i in np.flatnonzero((runs >= 4) & (usual**runs < 1e-4)):
            found.append(f"{names[i]} is flat for its {end} {runs[i] + 1} rows")
    advice = "Stale or filled-in prices can pass for cointegration: drop the series, or shorten the sample."
    return [f"{listing(found)}. {advice}"] if found else []


def _pegged(values: np.ndarray, names: tuple[str, ...]) -> list[str]:
    """Series that keep coming back to one value. One that only stands still at an end is flat instead."""
    repeats = np.flatnonzero((values[1:] == values[:-1]).any(axis=0) | (values[0] == values[-1]))
    usual = values[:, repeats] == np.median(values[:, repeats], axis=0)
    counts, arrivals = usual.sum(axis=0), usual[0] + (usual[1:] & ~usual[:-1]).sum(axis=0)
    found = [
        f"{names[repeats[i]]} has one value on {counts[i]} of {len(usual)} dates"
        for i in np.flatnonzero((2 * counts > len(usual)) & (arrivals > 1))
    ]
    advice = "A pegged series is stationary by itself, and that alone can make the test reject: drop it."
    return [f"{listing(found, 40)}. {advice}"] if found else []


def _fields(values: np.ndarray, names: tuple[str, ...]) -> list[str]:
    """One asset's open, high, low and close, by their names or else their numbers; and volumes among prices."""
    assets: dict[tuple[str, ...], dict[str, str]] = {}
    volumes = []
    for name in names:
        parts = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
        for field in {"open", "high", "low", "close"}.intersection(parts):
            stem = tuple(
                part for part in parts if part != field and not (part.isdecimal() and len(part) == 1)
            )
            assets.setdefault(stem, {})[field] = name
        if {"vol", "volume", "volumen"} & {*parts} and not {"low", "min", "high"} & {*parts}:
            volumes.append(name)
    found = []
    same = [
        list(each.values()) for each in assets.values() if len(each) > 2 or each.keys() >= {"open", "close"}
    ]
    if not same and (bar := find_bar(values)):
        same = [[names[j] for j in bar]]
    if same:
        others = f", and {len(same) - 1} more have them too" if len(same) > 1 else ""
        found.append(
            f"{listing(same[0])} are fields of one asset{others}. "
            "They move together by construction, so a rejection says nothing. Test one price of each of several assets."
        )
    if 0 < len(volumes) < len(names):
        found.append(
            f"These look like trading volumes among prices: {listing(volumes, 40)}. "
            "A volume is often stationary by itself, and that alone can make the test reject: drop them."
        )
    return found


def not_prices(values: np.ndarray, names: tuple[str, ...]) -> list[str]:
    """Columns that read correctly, but are not what the user meant to test."""
    return _fields(values, names) + _pegged(values, names) + _flat_ends(values, names)


def growing_steps(values: np.ndarray) -> list[str]:
    """Positive series that grow severalfold, and whose steps grow with them."""
    levels, steps = values[1:], abs(np.diff(values, axis=0))
    high = levels > np.median(levels, axis=0)
    level, step = ([(each * half).sum(axis=0) for half in (high, ~high)] for each in (levels, steps))
    growing = (values > 0).all(axis=0) & (level[0] > 2 * level[1]) & (step[0] > 1.7 * step[1])
    if 2 * growing.sum() <= len(growing):
        return []
    how = "" if in_python() else f" ({option('log')})"
    return [
        "Most series take larger steps at higher levels, as prices do. "
        f"Take logarithms{how}, or growth can pass for cointegration."
    ]


def looks_like_returns(values: np.ndarray) -> list[str]:
    centred = demean(values)
    persistence = np.einsum("ti,ti->i", centred[1:], centred[:-1]) / np.einsum("ti,ti->i", centred, centred)
    if (typical := np.median(persistence)) >= 0.3:
        return []
    return [
        f"These series look like returns (median autocorrelation {typical:.2f}), while the test expects "
        "levels such as log prices. On returns it rejects for no interesting reason."
    ]


def near_identity(names: tuple[str, ...], factor: np.ndarray) -> list[str]:
    """``factor`` is the triangular factor of the demeaned differences, and maybe of later columns."""
    factor = factor[: len(names), : len(names)]
    if not (groups := dependent(factor, 1e-3 * np.linalg.norm(factor, axis=0), names)):
        return []
    return [
        f"{'; '.join(map(listing, groups))} are almost exactly collinear. If one was computed from the others and "
        "rounded, the rounding error will pass for cointegration."
    ]
