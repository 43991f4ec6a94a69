"""What the methods for our own tests share. Each gives every draw to its public function, so it measures what users get."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.calls import Call
from hdcoint.experiments.engine.method import BOOTSTRAP_REPS, DRAWS, Method, Verdicts, option
from hdcoint.experiments.engine.simulation import Arrays, Measure
from hdcoint.robust.null.standardise import DETERMINISTIC


class Bootstrapped(Call):
    @cached_property
    def name(self) -> str:  # type: ignore[override]
        """A method that has only its draws and its level keeps the name under which shards have always stored it."""
        if self.options.keys() == {"reps", "level"}:
            return f"of={self.of},reps={self.options['reps']},level={self.options['level']}"
        return super().name


@dataclass(frozen=True, kw_only=True, eq=False)
class BootstrapMethod(Method):
    call: ClassVar[type[Bootstrapped]]
    shy_options: ClassVar[tuple[str, ...]] = ("deterministic",)

    reps: int = option(BOOTSTRAP_REPS, **DRAWS)
    deterministic: str = option("trend", enum=list(DETERMINISTIC))

    def arguments(self) -> Spec:
        """The options of the public function. Those after the first two are left out at their defaults."""
        found: Spec = {"level": self.level, "reps": self.reps}
        if self.deterministic != "trend":
            found["deterministic"] = self.deterministic
        return found

    def measures(self) -> list[Measure]:
        return [self.call(self.arguments())]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        return self.call(self.arguments()).verdicts(arrays)
