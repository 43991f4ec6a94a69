"""Check what a user's function returned. Each error completes the sentence "my_function returned …"."""

import math
import re
import reprlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.text import unknown

TEST_KEYS = ("stat", "pvalue", "reject", "rank", "vectors")
PROCESS_KEYS = ("levels", "rank", "vectors", "truth")
# Patterns for misspellings of a test's keys, which would otherwise pass for numbers of the user's own.
MISSPELT = {
    "stat": "stat(istic)?",
    "pvalue": "pval(ue)?s?",
    "reject": "reject(ed|s)?|decision",
    "rank": "rank",
}
# A pattern for the names that the summary gives to its own measures.
MEASURES = r"(rejection|adjusted)_rate|rank_(right|over|under)|angle|failed|pvalue_tenth_\d+"
# NumPy's letters for the kinds of an array: floats, signed and unsigned integers, and booleans.
NUMBERS = "fiu"
NUMBERS_OR_BOOLEANS = "fiub"


def answer(value: Any, n: int) -> Spec:
    """The answer of a test.

    A p-value that is an integer keeps that type. The module `own` can then tell a function that only ever returns 0 or 1.
    """
    if not isinstance(value, Mapping):
        found = _array(value, NUMBERS_OR_BOOLEANS)
        if found is None or found.size != 1 or not 0 <= found.item() <= 1:
            raise ValueError(f"{_shown(value)}, not a p-value in [0, 1], True or False, or a mapping.")
        key = "reject" if found.dtype == bool else "pvalue"
        return {key: found.item()}
    given = {key: item for key, item in value.items() if item is not None}
    if not given or list(given) == ["p"]:  # a lone "p" is surely meant as the p-value
        raise ValueError(f"{_shown(value)}. A mapping takes {', '.join(TEST_KEYS)}, and numbers of your own.")
    for key in given:
        if key not in TEST_KEYS:
            _check_own_key(key, given)
    entries = {key: _entry(key, item, n) for key, item in given.items()}
    if "vectors" in entries and "rank" in entries:
        # An estimator often returns all its vectors, in order, of which the rank says how many are relations.
        entries["vectors"] = entries["vectors"][:, : entries["rank"]]
    elif "vectors" in entries and entries["vectors"].shape[1] >= n:
        del entries["vectors"]  # So many vectors hold any relation, and an angle of 0° would say nothing.
    return entries


def _check_own_key(key: object, given: Spec) -> None:
    if not isinstance(key, str) or re.fullmatch(MEASURES, key):
        raise ValueError(f"the key {key!r}, which the summary cannot take. Name it otherwise.")
    letters = re.sub(r"[\W_]", "", key.lower())
    for meant, spellings in MISSPELT.items():
        if meant not in given and re.fullmatch(spellings, letters):
            raise ValueError(f"the key {key!r}. Did you mean {meant!r}?")


def panel(value: Any, n: int, t: int) -> Spec:
    """The draw of a process: its levels, and any of rank, vectors and truth."""
    given = value if isinstance(value, Mapping) else {"levels": value}
    for key in given:
        if key not in PROCESS_KEYS:
            raise ValueError(f"an {unknown('key', key, PROCESS_KEYS)}")
    found: Spec = {"levels": _levels(given.get("levels"), n, t)}
    for key in ("rank", "vectors"):
        if given.get(key) is not None:
            found[key] = _entry(key, given[key], n)
    if given.get("truth") is not None:
        found["truth"] = _truth(given["truth"])
    if "vectors" in found:
        count = found["vectors"].shape[1]
        found.setdefault("rank", count)
        if found["rank"] != count:
            raise ValueError(f"rank {found['rank']}, but {count} vectors.")
    return found


def _truth(value: Any) -> dict[str, float]:
    """The true value of each number that an estimator may return."""
    if not isinstance(value, Mapping):
        raise ValueError(f'truth = {_shown(value)}, not a mapping such as {{"slope": 0.8}}.')
    truth = {}
    for name, item in value.items():
        if name in ("rank", "vectors"):
            raise ValueError(f"{name!r} within truth. Return it beside the levels.")
        if not isinstance(name, str) or name in ("pvalue", "reject") or re.fullmatch(MEASURES, name):
            raise ValueError(f"the truth of {name!r}, which the summary cannot take. Name it otherwise.")
        number = _array(item, NUMBERS)
        if number is None or number.size != 1 or not np.isfinite(number).all():
            raise ValueError(f"a true {name} of {_shown(item)}, not one finite number.")
        truth[name] = float(number.item())
    return truth


def _levels(value: Any, n: int, t: int) -> np.ndarray:
    levels = _array(value, NUMBERS)
    if levels is None or levels.shape != (t + 1, n):
        shown = _shown(value if levels is None else levels)
        raise ValueError(f"{shown}, not numbers of shape {t + 1, n}: levels, with t + 1 rows and n columns.")
    if not np.isfinite(levels).all():
        raise ValueError("missing or infinite values.")
    return np.array(levels, dtype=float, order="C")


def _entry(key: str, value: Any, n: int) -> Any:
    """The value under one key of a returned mapping, as an array of vectors or as a Python number."""
    if key == "vectors":
        return _vectors(value, n)
    found = _array(value, NUMBERS_OR_BOOLEANS)
    if found is None or found.size != 1 or not _suits(key, found, n):
        wanted = {
            "stat": "a number",
            "pvalue": "a p-value in [0, 1]",
            "reject": "True or False",
            "rank": f"a whole number from 0 to N = {n}",
        }
        raise ValueError(f"{key} = {_shown(value)}, not {wanted.get(key, 'one number')}.")
    number = float(found.item())
    integer_pvalue = key == "pvalue" and found.dtype.kind != "f"
    return int(number) if key in ("reject", "rank") or integer_pvalue else number


def _suits(key: str, single: np.ndarray, n: int) -> bool:
    """Whether the one value of an array can stand under this key."""
    number = float(single.item())
    boolean = single.dtype == bool
    match key:
        case "stat":
            return not boolean and not math.isnan(number)
        case "pvalue":
            return not boolean and 0 <= number <= 1
        case "reject":
            return number in (0, 1)
        case "rank":
            return not boolean and number.is_integer() and 0 <= number <= n
        case _:
            return True


def _vectors(value: Any, n: int) -> np.ndarray:
    found = _array(value, NUMBERS_OR_BOOLEANS)
    if found is not None and found.size == 0:
        return np.empty((n, 0))
    if found is None or found.ndim not in (1, 2) or len(found) != n or not np.isfinite(found).all():
        raise ValueError(
            f"vectors that are {_shown(value)}, not finite numbers in N = {n} rows, a column each."
        )
    return found.reshape(n, -1).astype(float)


def _array(value: Any, kinds: str) -> np.ndarray | None:
    """The value as an array, or None if it does not make one of these kinds. A masked entry is NaN."""
    try:
        if np.ma.is_masked(value):
            value = np.ma.filled(value.astype(float), np.nan)
        array = np.asarray(value)
    except (TypeError, ValueError):
        return None
    return array if array.dtype.kind in kinds else None


def _shown(value: Any) -> str:
    """A wrong value in a few words."""
    if np.ma.is_masked(value) and np.size(value) == 1:
        return "a masked value"
    if hasattr(value, "pvalue"):
        return f"a {type(value).__name__} (return its .pvalue)"
    if getattr(value, "ndim", 0):
        return f"an array of shape {value.shape}"
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)
