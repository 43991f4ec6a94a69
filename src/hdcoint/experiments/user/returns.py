"""Check what a user's function returned. Each error completes the sentence "my_function returned …"."""

import re
import reprlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.text import unknown

KEYS = ("stat", "pvalue", "reject", "rank", "vectors")
# These would otherwise pass for numbers of the user's own.
MISSPELT = {
    "stat": "stat(istic)?",
    "pvalue": "pval(ue)?s?",
    "reject": "reject(ed|s)?|decision",
    "rank": "rank",
}
MEASURES = r"(rejection|adjusted)_rate|rank_(right|over|under)|angle|failed|pvalue_tenth_\d+"


def answer(value: Any, n: int) -> Spec:
    """That of a test. An integer p-value stays one, so that `own` can tell a function that returns nothing else."""
    if not isinstance(value, Mapping):
        found = _array(value, "bfiu")
        if found is None or found.size != 1 or not 0 <= found.item() <= 1:
            raise ValueError(f"{_shown(value)}, not a p-value in [0, 1], True or False, or a mapping.")
        return {"reject" if found.dtype == bool else "pvalue": found.item()}
    given = {key: item for key, item in value.items() if item is not None}
    if not given or list(given) == ["p"]:
        raise ValueError(f"{_shown(value)}. A mapping takes {', '.join(KEYS)}, and numbers of your own.")
    for key in given.keys() - {*KEYS}:
        if not isinstance(key, str) or re.fullmatch(MEASURES, key):
            raise ValueError(f"the key {key!r}, which the summary cannot take. Name it otherwise.")
        for meant, spellings in MISSPELT.items():
            if meant not in given and re.fullmatch(spellings, re.sub(r"[\W_]", "", key.lower())):
                raise ValueError(f"the key {key!r}. Did you mean {meant!r}?")
    return {key: _entry(key, item, n) for key, item in given.items()}


def panel(value: Any, n: int, t: int) -> Spec:
    """That of a process: its levels, and any of rank and vectors."""
    given = value if isinstance(value, Mapping) else {"levels": value}
    for key in given.keys() - {*(known := ("levels", "rank", "vectors"))}:
        raise ValueError(f"an {unknown('key', key, known)}")
    levels = _array(given.get("levels"))
    if levels is None or levels.shape != (t + 1, n):
        raise ValueError(
            f"{_shown(given.get('levels') if levels is None else levels)}, not numbers "
            f"of shape {t + 1, n}: levels, with t + 1 rows and n columns."
        )
    if not np.isfinite(levels).all():
        raise ValueError("missing or infinite values.")
    truth = {key: _entry(key, given[key], n) for key in known[1:] if given.get(key) is not None}
    if "vectors" in truth and truth.setdefault("rank", count := truth["vectors"].shape[1]) != count:
        raise ValueError(f"rank {truth['rank']}, but {count} vectors.")
    return truth | {"levels": np.array(levels, dtype=float, order="C")}


def _entry(key: str, value: Any, n: int) -> Any:
    found = _array(value, "bfiu")
    if key == "vectors":
        if found is not None and not found.size:
            return np.empty((n, 0))
        if found is None or found.shape[:1] != (n,) or found.ndim > 2 or not np.isfinite(found).all():
            raise ValueError(
                f"vectors that are {_shown(value)}, not finite numbers in N = {n} rows, a column each."
            )
        return found.reshape(n, -1).astype(float)
    number = float(found.item()) if found is not None and found.size == 1 else None
    flag = found is not None and found.dtype == bool
    fits, wanted = {
        "stat": (number == number and not flag, "a number"),
        "pvalue": (0 <= (number or 0) <= 1 and not flag, "a p-value in [0, 1]"),
        "reject": (number in (0, 1), "True or False"),
        "rank": (number in range(n + 1) and not flag, f"a whole number from 0 to N = {n}"),
    }.get(key, (True, "one number"))
    if number is None or not fits:
        raise ValueError(f"{key} = {_shown(value)}, not {wanted}.")
    whole = key in ("reject", "rank") or (key == "pvalue" and found is not None and found.dtype.kind in "iu")
    return int(number) if whole else number


def _array(value: Any, kinds: str = "fiu") -> np.ndarray | None:
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        return None
    return array if array.dtype.kind in kinds else None


def _shown(value: Any) -> str:
    if hasattr(value, "pvalue"):
        return f"a {type(value).__name__} (return its .pvalue)"
    if getattr(value, "ndim", 0):
        return f"an array of shape {value.shape}"
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)
