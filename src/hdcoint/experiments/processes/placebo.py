"""Placebos of a real panel: its volatility and most of each series' dynamics, and no relation."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from hdcoint.canonical.regressors import demean
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.simulation import Panels, Source

# The dates are cut into about this many blocks, of at least this many dates each. Both are judgements.
BLOCKS = 20
SHORTEST_BLOCK = 12
# The rough cost of a draw, in seconds: a fixed part, and a part for each of its N × T values.
SECONDS_PER_DRAW = 1e-4
SECONDS_PER_VALUE = 8e-9


class Placebo(Source):
    """Each series' demeaned differences get a random sign of their own in each block of dates."""

    def __init__(self, spec: Spec, n: int, t: int, levels: Callable[[], np.ndarray]) -> None:
        """``levels`` is a function, because a data set of the config may not have been downloaded yet."""
        super().__init__(spec, n, t)
        self.dataset = spec["placebo"] if isinstance(spec["placebo"], str) else None
        self._levels = levels

    @property
    def rank(self) -> int:
        return 0

    @cached_property
    def _changes(self) -> np.ndarray:
        levels = self._levels()
        rows, columns = levels.shape
        if self.n > columns or self.t >= rows:
            raise ValueError(f"The data behind the placebo allow at most N = {columns} and T = {rows - 1}.")
        return demean(np.diff(levels[: self.t + 1, : self.n], axis=0))

    def check(self) -> None:
        if not self.dataset:  # a data set of the config is not read before a job needs it
            self.draw(1, np.random.default_rng(0))

    def draw(self, draws: int, rng: np.random.Generator) -> Panels:
        length = max(self.t // BLOCKS, SHORTEST_BLOCK)
        block_of_date = np.arange(self.t) // length
        blocks = block_of_date[-1] + 1
        signs = np.where(rng.random((draws, blocks, self.n)) < 0.5, -1, 1)
        return Panels(np.zeros((draws, 1, self.n)), signs[:, block_of_date] * self._changes)

    def seconds(self) -> float:
        return SECONDS_PER_DRAW + SECONDS_PER_VALUE * self.n * self.t
