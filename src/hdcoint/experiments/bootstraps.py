"""What the methods for the robust test and the scan share."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from hdcoint.experiments.engine import Arrays, DrawMeasure, Measure
from hdcoint.experiments.method import COUNT, Method, Verdicts, option
from hdcoint.robust.model import NullModel


@lru_cache(maxsize=2)
def _fitted(levels: bytes, n: int) -> NullModel:
    return NullModel(np.diff(np.frombuffer(levels).reshape(-1, n), axis=0))


@dataclass(frozen=True)
class Bootstrapped(DrawMeasure):
    """A statistic, and whether its bootstrap rejects."""

    reps: int
    level: float

    def take(self, levels: np.ndarray, rng: np.random.Generator) -> tuple[float, bool]:
        # The fit is most of the cost, and the next measure may want that of the same draw.
        return self.test(_fitted(levels.tobytes(), levels.shape[1]), rng)

    @abstractmethod
    def test(self, fitted: NullModel, rng: np.random.Generator) -> tuple[float, bool]: ...


@dataclass(frozen=True, kw_only=True, eq=False)
class BootstrapMethod(Method):
    measure: ClassVar[type[Bootstrapped]]

    reps: int = option(199, **COUNT)

    def measures(self) -> list[Measure]:
        return [self.measure(self.reps, self.level)]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        stat, reject = arrays[self.measures()[0].name].T
        return Verdicts(stat, reject > 0)
