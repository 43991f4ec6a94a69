"""A measure that gives each draw to a public function: for our own methods, and for options that a fast path lacks."""

import hashlib
import json
import warnings
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine import answers
from hdcoint.experiments.engine.measures import kernel_seconds
from hdcoint.experiments.engine.method import BOOTSTRAP_REPS, Verdicts
from hdcoint.experiments.engine.simulation import Arrays, DrawMeasure

# A rough cost from timings: the seconds in which a public function checks its input and words its result.
CALL_SECONDS = 0.01


@dataclass(frozen=True)
class Call(DrawMeasure):
    """The answer of a public function with these options, which include ``level``."""

    options: Spec

    @cached_property
    def name(self) -> str:  # type: ignore[override]
        # An option may be a whole table of regressors, so the name has only a digest of them.
        digest = hashlib.sha256(json.dumps(self.options, sort_keys=True).encode()).hexdigest()
        return f"of={self.of},options={digest[:16]}"

    @abstractmethod
    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        """Call the function. It is imported here, as most experiments never need it and it loads pandas."""

    def take(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.inference.results import ReliabilityWarning

        # How far a test can be relied on is what the experiment measures.
        with warnings.catch_warnings(action="ignore", category=ReliabilityWarning):
            return self.answer(levels, rng)

    def seconds(self, n: int, t: int) -> float:
        return CALL_SECONDS + self.options.get("reps", BOOTSTRAP_REPS) * kernel_seconds(n, t, 1)

    def verdicts(self, arrays: Arrays) -> Verdicts:
        return Verdicts.by_answers(answers.read(arrays[self.name]), self.options["level"])
