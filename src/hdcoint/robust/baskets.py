"""Our scan for relations among three series."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.inference import arguments
from hdcoint.inference.results import Result, p_equals, warned
from hdcoint.panels.prepare import prepare
from hdcoint.robust import level_shifts, ratios, spreads
from hdcoint.robust.bootstrap import Bootstrap
from hdcoint.robust.pairs import RUNNERS_UP, echo_notes, largest
from hdcoint.robust.phrases import combination, speed
from hdcoint.robust.searches import scan
from hdcoint.runtime import parallel
from hdcoint.text import listing, percent

MOST_ROWS = 1000


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BasketsResult(Result):
    baskets: pd.DataFrame
    found: int  # how many baskets are significant
    scanned: int
    stationary: list[str]
    reps: int

    def _lines(self) -> list[str]:
        left_out = math.comb(self.N, 3) - self.scanned
        return [
            f"Scan of baskets of three: N = {self.N} series, T = {self.T}, {self.reps} bootstrap draws",
            f"Cointegrated baskets at the family-wise {percent(self.level)} level: {self.found:,} of {self.scanned:,}.",
            *([f"{left_out:,} more hold a cointegrated pair or a stationary series."] if left_out else []),
            *(["The best:"] if len(self.baskets) else []),
            *(f"  {_described(basket)}" for basket in self.baskets.head(5).to_dict("records")),
            f"Stationary alone: {listing(self.stationary) if self.stationary else 'none'}.",
        ]


def _described(basket: dict[Any, Any]) -> str:
    spread = combination(dict(zip(basket["series"], basket["weights"], strict=True)))
    return f"{spread} ({p_equals(basket['pvalue'])}, {speed(basket['half_life'])})"


def scan_baskets(data: Any, level: float = 0.05, reps: int = 999, seed: Any = None) -> BasketsResult:
    """Find the relations among three series, such as a fund against two others.

    A basket is cointegrated when a weighted sum of its series is stationary about a linear trend. Each triple's
    variance ratio, as in `robust_test`, is compared with the largest of all triples in each bootstrap draw. So
    ``level`` bounds the chance of any false basket. A triple that holds a pair that `scan_pairs` finds, or a
    stationary series, is left out, as is one that only echoes a better find. The method is ours.
    It rests on simulation and not on a theorem.

    Parameters
    ----------
    data : array or DataFrame
        T + 1 dates by N series, in levels, oldest row first. It needs T ≥ 20 and 3 ≤ N ≤ 300.
    level, reps, seed
        As in `robust_test`.

    Returns
    -------
    A result with ``found``, ``scanned``, ``stationary``, and ``baskets``. That is a DataFrame, best first, of the
    significant baskets and ten runners-up, in at most 1,000 rows. ``series`` is a tuple of three names, in the
    data's order. ``weights`` has theirs, with +1 for the series that moves the spread most. ``stat``, the
    family-wise ``pvalue``, ``half_life`` and ``found`` are as in `scan_pairs`.

    Examples
    --------
    >>> import hdcoint
    >>> levels = hdcoint.simulate_panel(20, 400, seed=0)
    >>> levels["X3"] = 0.6 * levels["X1"] + 0.5 * levels["X2"] + levels["X3"].diff().fillna(0)
    >>> hdcoint.scan_baskets(levels, reps=199, seed=0).baskets["series"][0]
    ('X1', 'X2', 'X3')

    References
    ----------
    - docs/robust.md has the method.
    - Westfall and Young (1993), Resampling-Based Multiple Testing, Wiley, for the maximum over a family of
      tests.
    """
    level, reps, rng = arguments.level(level), arguments.count("reps", reps), arguments.generator(seed)
    panel = prepare(data, wide=True)
    scan.check_baskets(panel.n, panel.t)
    with parallel.one_blas_thread():
        result = best_baskets(Bootstrap(panel, level, reps, rng, pairs=True, baskets=True))
    return warned(result)


def best_baskets(bootstrap: Bootstrap) -> BasketsResult:
    panel, (changes, levels) = bootstrap.panel, bootstrap.detrended
    triples, multiples = bootstrap.scan.triples(
        bootstrap.findings, critical := bootstrap.critical[scan.TRIPLE]
    )
    found = int((multiples > critical).sum())
    best = largest(multiples, rows := min(found + RUNNERS_UP, MOST_ROWS, int(np.count_nonzero(multiples))))
    members, weights, lives = triples[best], np.empty((rows, 3)), np.empty(rows)
    labels, notes = np.array(panel.names, dtype=object), []
    for start in range(0, rows, step := 1 + 10**6 // panel.t):
        part = slice(start, start + step)
        weights[part] = ratios.spreads(changes, levels, members[part])
        lives[part] = spreads.half_lives((levels[:, members[part]] * weights[part]).sum(axis=2))
    leading = (abs(weights) * levels.std(axis=0)[members]).argmax(axis=1)
    weights /= panel.scale[members]
    weights /= weights[np.arange(rows), leading, None]
    notes += echo_notes(int((multiples == 0).sum()), "basket")
    if found > rows:
        notes.append(f"The table has the best {rows:,} of the {found:,} baskets.")
    named = members[: min(found, RUNNERS_UP)]
    notes += level_shifts.notes(
        bootstrap, levels.T[named].mT, [listing(list(each)) for each in labels[named]]
    )
    baskets = {
        "series": pd.Series(map(tuple, labels[members]), dtype=object),
        "weights": pd.Series(map(tuple, weights.tolist()), dtype=object),
        "stat": np.log(multiples[best]),
        "pvalue": bootstrap.familywise(multiples[best], scan.TRIPLE),
        "half_life": lives,
        "found": np.arange(rows) < found,
    }
    return BasketsResult(
        baskets=pd.DataFrame(baskets),
        found=found,
        scanned=len(multiples),
        stationary=labels[bootstrap.findings.stationary].tolist(),
        **bootstrap.common(*notes),
    )
