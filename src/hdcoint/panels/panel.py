"""A checked panel. What several tests need of it is computed once, and kept."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from hdcoint.canonical import regressors
from hdcoint.canonical.qr import Angles, triangular_factor
from hdcoint.panels import recording, spacing, symptoms
from hdcoint.panels.faults import SeriesError, dependent, dropping
from hdcoint.panels.volatility import Volatility, volatility
from hdcoint.text import listing

EPSILON = np.finfo(float).eps

# Each number below is a judgement.

# A column is collinear with earlier ones when its pivot is below this share of its norm,
LEAST_PIVOT = 1e-10
# or below the norm of an error of this size in each of its cells. The values are scaled to about 1.
CELL_ERROR = 200 * EPSILON
# Two series are examined for an identity when their differences have a higher correlation than this.
IDENTICAL_CORRELATION = 1 - 1e-6
# At most this many such pairs are examined, and at most MOST_PAIR_WARNINGS get a warning.
MOST_PAIRS_EXAMINED = 1000
MOST_PAIR_WARNINGS = 3


@dataclass(frozen=True)
class Panel:
    """``values`` times ``scale`` is the data; the scale is a power of two, so exact."""

    values: np.ndarray
    differences: np.ndarray
    scale: np.ndarray
    names: tuple[str, ...]
    labels: pd.Index  # the names as the user has them, which need not be text
    dates: pd.Index
    _decomposed: dict[int, Angles] = field(default_factory=dict)

    @property
    def n(self) -> int:
        return len(self.names)

    @property
    def t(self) -> int:
        return len(self.differences)

    def frame(self) -> pd.DataFrame:
        """The data as the user gave it."""
        return pd.DataFrame(self.values * self.scale, self.dates, self.labels)

    @cached_property
    def spacing(self) -> spacing.Spacing:
        return spacing.of(self.dates)

    def decomposed(self, k: int) -> Angles:
        """The angles of BG25 Procedure 2, computed once for each order."""
        if k not in self._decomposed:
            self._decomposed[k] = self.angles(regressors.modified(self.differences, k))
        return self._decomposed[k]

    def angles(self, blocks: list[np.ndarray], names: Sequence[str] | None = None) -> Angles:
        """Decompose the blocks, each of which has a column for each of the names, and refuse collinear ones."""
        angles = Angles(blocks)
        self.refuse_collinear(angles.factor, len(blocks[0]), [*(names or self.names)] * len(blocks))
        return angles

    def refuse_collinear(self, factor: np.ndarray, rows: int, labels: Sequence[str]) -> None:
        """Refuse if a column is a combination of others. ``factor`` is the triangular one of so many rows."""
        # Below either bound, what is left of a column is rounding error.
        relative = LEAST_PIVOT * np.linalg.norm(factor, axis=0)
        absolute = CELL_ERROR * rows**0.5
        groups = dependent(factor, np.maximum(relative, absolute), labels)
        if groups:
            raise self._collinear(groups)

    def _collinear(self, groups: list[list[str]]) -> SeriesError:
        last = [group[-1] for group in groups]
        series = [name for name in last if name in self.names]
        which = "the last of each group" if len(groups) > 1 else "the last"
        # A label may also stand for another regressor, which cannot be dropped as a series is.
        remedy = dropping(series, self.t + 1, self.n) if series == last else "Drop one of each group."
        return SeriesError(
            f"Collinear series: {'; '.join(map(listing, groups))}. Up to a trend or a lag, {which} "
            "is an exact linear combination of the rest.",
            remedy,
            series,
        )

    @cached_property
    def near_identical_pairs(self) -> list[str]:
        """Warnings of near identities between two series. An exact one is refused.

        Unlike `decomposed`, this suits any N.
        """
        found: list[str] = []
        exact: dict[str, list[str]] = {}
        alike = abs(np.corrcoef(self.differences.T)) > IDENTICAL_CORRELATION
        pairs = np.argwhere(np.triu(alike, 1))
        for pair in pairs[:MOST_PAIRS_EXAMINED]:
            names = tuple(self.names[column] for column in pair)
            blocks = regressors.modified(self.differences[:, pair], 1)
            try:
                factor = self.angles(blocks, names).factor
                found += symptoms.near_identity(names, factor)
            except SeriesError:
                exact.setdefault(names[1], list(names))
        if exact:
            raise self._collinear(list(exact.values()))
        return found[:MOST_PAIR_WARNINGS]

    @cached_property
    def near_identity(self) -> list[str]:
        if self._decomposed:
            # The factor of any order starts with the factor of the differences.
            factor = next(iter(self._decomposed.values())).factor
        else:
            factor = triangular_factor([regressors.demean(self.differences)])
        return symptoms.near_identity(self.names, factor)

    @cached_property
    def not_prices(self) -> list[str]:
        data = self.values * self.scale
        return symptoms.not_prices(data, self.names) + recording.warnings(data, self.names, self.dates)

    @cached_property
    def beyond_unit_roots(self) -> list[str]:
        return symptoms.beyond_unit_roots(self.values, self.names)

    @cached_property
    def like_returns(self) -> list[str]:
        return symptoms.looks_like_returns(self.values)

    @property
    def cautions(self) -> list[str]:
        """The warnings that speak against any test of cointegration."""
        return self.not_prices + self.like_returns + self.near_identity

    @cached_property
    def volatility(self) -> Volatility:
        return volatility(self.differences)
