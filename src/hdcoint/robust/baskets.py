"""Our scan for relations among three series."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.inference.results import p_equals, warned
from hdcoint.panels.prepare import prepare
from hdcoint.robust import bootstrap, level_shifts, ratios, spreads
from hdcoint.robust.bootstrap import Bootstrap, BootstrapResult
from hdcoint.robust.pairs import RUNNERS_UP, largest
from hdcoint.robust.phrases import about, combination, merging_notes, speed
from hdcoint.robust.searches import scan
from hdcoint.runtime import parallel
from hdcoint.text import listing, percent

# The table of baskets has at most this many rows.
MOST_ROWS = 1000
# A summary prints at most this many baskets.
MOST_PRINTED = 5
# At most this many of the significant baskets are searched for level shifts.
MOST_FOR_SHIFTS = 10


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BasketsResult(BootstrapResult):
    baskets: pd.DataFrame
    found: int  # how many baskets are significant
    scanned: int
    stationary: list[str]

    def _lines(self) -> list[str]:
        lines = [
            f"Scan of baskets of three: N = {self.N} series, T = {self.T}, {self.reps} bootstrap draws",
            f"Baskets that are cointegrated {about(self.deterministic)}, at the family-wise {percent(self.level)} level: "
            f"{self.found:,} of {self.scanned:,}.",
        ]
        left_out = math.comb(self.N, 3) - self.scanned
        if left_out:
            lines.append(f"{left_out:,} more hold two series that share a trend, or a stationary series.")
        if not self.baskets.empty:
            lines.append("The best:")
        for basket in self.baskets.head(MOST_PRINTED).to_dict("records"):
            spread = combination(dict(zip(basket["series"], basket["weights"], strict=True)))
            lines.append(
                f"  {spread} ({p_equals(basket['pvalue'])}, {speed(basket['half_life'], self.unit)})"
            )
        lines.append(f"Stationary alone: {listing(self.stationary) if self.stationary else 'none'}.")
        return lines


def scan_baskets(
    data: Any, level: float = 0.05, reps: int = 999, seed: Any = None, *, deterministic: str = "trend"
) -> BasketsResult:
    """Find the relations among three series, such as a fund against two others.

    A basket is cointegrated when a weighted sum of its series is stationary about a linear trend, or about a constant.
    Each triple's variance ratio, as in `robust_test`, is compared with the largest of all triples in each bootstrap
    draw. So ``level`` bounds the chance of any false basket. A triple is left out if it holds a stationary series, or
    two of one group of `scan_pairs`. The others are judged on what the better finds leave of their series.
    The method is ours. It rests on simulation and not on a theorem.

    Parameters
    ----------
    data : array or DataFrame
        T + 1 dates by N series, in levels, oldest row first. It needs T ≥ 20 and 3 ≤ N ≤ 300.
    level, reps, seed, deterministic
        As in `robust_test`.

    Returns
    -------
    A result with ``found``, ``scanned``, ``stationary``, and ``baskets``. That is a DataFrame, best first, of the
    significant baskets and ten runners-up, in at most 1,000 rows. ``series`` is a tuple of three names, in the
    data's order. ``weights`` has theirs, with +1 for the series that moves the spread most. ``stat``, the
    family-wise ``pvalue``, ``half_life``, ``intercept``, ``trend``, ``spread_std`` and ``found`` are as in `scan_pairs`.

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
    options = bootstrap.checked(level, reps, seed, deterministic)
    panel = prepare(data, wide=True)
    scan.check_baskets(panel.n, panel.t)
    with parallel.one_blas_thread():
        result = best_baskets(bootstrap.run(panel, **options, pairs=True, baskets=True))
    return warned(result)


def best_baskets(draws: Bootstrap) -> BasketsResult:
    panel = draws.panel
    scanned = draws.scanned
    assert scanned is not None

    critical = scanned.critical[scan.TRIPLE]
    triples, multiples, unmerged = scanned.scan.triples(scanned.findings, scanned.critical)
    found = int((multiples > critical).sum())
    rows = min(found + RUNNERS_UP, MOST_ROWS, len(multiples))
    best = largest(multiples, rows)
    members = triples[best]

    names = np.array(panel.names, dtype=object)
    weights, described = _spreads(draws, members)
    baskets = pd.DataFrame(
        {
            "series": pd.Series(map(tuple, names[members]), dtype=object),
            "weights": pd.Series(map(tuple, weights.tolist()), dtype=object),
            "stat": np.log(multiples[best]),
            "pvalue": scanned.familywise(multiples[best], scan.TRIPLE),
            "half_life": described.pop("half_life"),
            "found": np.arange(rows) < found,
            **described,
        }
    )

    notes = merging_notes(int((unmerged > critical).sum()) - found, "basket")
    if found > rows:
        notes.append(f"The table has the best {rows:,} of the {found:,} baskets.")
    _, levels = draws.detrended
    searched = members[: min(found, MOST_FOR_SHIFTS)]
    notes += level_shifts.notes(
        levels.T[searched].mT, [listing(each) for each in names[searched]], panel.dates
    )
    return BasketsResult(
        baskets=baskets,
        found=found,
        scanned=len(multiples),
        stationary=names[scanned.findings.stationary].tolist(),
        **draws.result_fields(*notes),
    )


def _spreads(draws: Bootstrap, members: np.ndarray) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Each basket's weights, with +1 for the series that moves its spread most, and the columns that describe the spread.

    All are in the data's units.
    """
    changes, levels = draws.detrended
    weights = np.empty(members.shape)
    half_lives, sizes = np.empty((2, len(members)))
    for batch in spreads.batches(len(members), draws.panel.t):
        weights[batch] = ratios.best_weights(changes, levels, members[batch])
        spread = (levels[:, members[batch]] * weights[batch]).sum(axis=2)
        half_lives[batch] = spreads.half_lives(spread)
        sizes[batch] = spread.std(axis=0)

    leading = (abs(weights) * levels.std(axis=0)[members]).argmax(axis=1)
    in_units = weights / draws.panel.scale[members]
    divisors = in_units[np.arange(len(members)), leading]
    intercept, trend = (draws.lines[:, members] * weights).sum(axis=2) / divisors
    columns = {
        "half_life": half_lives,
        "intercept": intercept,
        "trend": trend,
        "spread_std": sizes / abs(divisors),
    }
    return in_units / divisors[:, None], columns
