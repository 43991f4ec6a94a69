"""The short answer for a user's panel: the robust test and the scan of pairs, as plain data."""

from typing import Any

from hdcoint.inference import arguments
from hdcoint.inference.bootstrap import Bootstrap
from hdcoint.inference.pairs import best_pairs
from hdcoint.inference.robust import verdict
from hdcoint.panels.panel import Panel
from hdcoint.robust import model
from hdcoint.runtime import parallel

Check = dict[str, Any]


@parallel.one_blas_thread()
def check(panel: Panel, level: float, reps: int, seed: int) -> Check:
    """The panel is from `pairs.admit` or `analysis.admit`."""
    n, t, whole = panel.n, panel.t, panel.n <= model.most_series(panel.t)
    bootstrap = Bootstrap(panel, level, reps, arguments.generator(seed), whole=whole, pairs=True)
    scan, test = best_pairs(bootstrap).to_dict(), verdict(bootstrap).to_dict() if whole else None
    keys = ("stat", "pvalue", "reject", "statistic", "visible_half_life")
    return {
        "N": n,
        "T": t,
        "level": level,
        "reps": reps,
        "panel": test and {key: test[key] for key in keys},
        "pairs": [
            dict(zip(scan["pairs"], row, strict=True)) for row in zip(*scan["pairs"].values(), strict=True)
        ],
        "pairs_found": scan["found"],
        "pairs_visible_half_life": scan["visible_half_life"],
        "stationary": scan["stationary"],
        "warnings": scan["warnings"],
        "notes": scan["notes"],
    }
