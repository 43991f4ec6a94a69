"""What the methods for the robust test and the scan share."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from hdcoint.experiments.engine import answers
from hdcoint.experiments.engine.method import BOOTSTRAP_REPS, DRAWS, Method, Verdicts, option
from hdcoint.experiments.engine.simulation import Arrays, DrawMeasure, Measure
from hdcoint.robust.null.model import NullModel


@dataclass(frozen=True)
class Bootstrapped(DrawMeasure):
    """A statistic and its p-value, from draws of the null model."""

    reps: int
    level: float

    @staticmethod
    def fit(levels: np.ndarray) -> NullModel:
        return NullModel(np.diff(levels, axis=0))


@dataclass(frozen=True, kw_only=True, eq=False)
class BootstrapMethod(Method):
    measure: ClassVar[type[Bootstrapped]]

    reps: int = option(BOOTSTRAP_REPS, **DRAWS)

    def measures(self) -> list[Measure]:
        return [self.measure(self.reps, self.level)]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        measure = self.measures()[0]
        return Verdicts.by_answers(answers.read(arrays[measure.name]), self.level)
