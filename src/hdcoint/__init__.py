"""Cointegration tests for panels with nearly as many series as dates.

Rows are dates and columns are series. The names in ``__all__`` are the public API, with the reader's
``hdcoint.reading.ReadError`` and ``ReadWarning``. All else is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

# Each name loads on first use, so that a simulation job never pays for pandas or matplotlib.
_HOMES = {
    "airy_sum": "distributions.airy",
    "bykhovskaya_gorin": "inference.bykhovskaya_gorin",
    "check": "robust.check",
    "diagnose": "inference.diagnostics",
    "find_relations": "robust.rank",
    "fit_vecm": "fitting.fit_vecm",
    "johansen": "inference.johansen.rank_tests",
    "read_panel": "reading",
    "replay": "experiments.summary.failures",
    "robust_test": "robust.panel_test",
    "run_experiment": "experiments.run",
    "scan_baskets": "robust.baskets",
    "scan_pairs": "robust.pairs",
    "select_rank": "inference.select_rank",
    "simulate_null": "inference.bykhovskaya_gorin",
    "simulate_panel": "experiments.run",
    "wachter": "distributions.wachter",
    "white_noise": "inference.white_noise",
}
__all__ = [
    "airy_sum",
    "bykhovskaya_gorin",
    "check",
    "diagnose",
    "find_relations",
    "fit_vecm",
    "johansen",
    "read_panel",
    "replay",
    "robust_test",
    "run_experiment",
    "scan_baskets",
    "scan_pairs",
    "select_rank",
    "simulate_null",
    "simulate_panel",
    "wachter",
    "white_noise",
]

if TYPE_CHECKING:
    from hdcoint import reading as reading
    from hdcoint.distributions.airy import airy_sum
    from hdcoint.distributions.wachter import wachter
    from hdcoint.experiments.run import run_experiment, simulate_panel
    from hdcoint.experiments.summary.failures import replay
    from hdcoint.fitting.fit_vecm import fit_vecm
    from hdcoint.inference.bykhovskaya_gorin import bykhovskaya_gorin, simulate_null
    from hdcoint.inference.diagnostics import diagnose
    from hdcoint.inference.johansen.rank_tests import johansen
    from hdcoint.inference.select_rank import select_rank
    from hdcoint.inference.white_noise import white_noise
    from hdcoint.reading import read_panel
    from hdcoint.robust.baskets import scan_baskets
    from hdcoint.robust.check import check
    from hdcoint.robust.pairs import scan_pairs
    from hdcoint.robust.panel_test import robust_test
    from hdcoint.robust.rank import find_relations


def __getattr__(name: str) -> Any:
    if name == "reading":
        return import_module("hdcoint.reading")
    if name not in _HOMES:
        raise AttributeError(f"module 'hdcoint' has no attribute {name!r}")
    return getattr(import_module(f"hdcoint.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
