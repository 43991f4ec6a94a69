"""Johansen's tests. The decision is that on rank 0, and the rank is the first that the sequence does not reject."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical.regressors import DETERMINISTIC
from hdcoint.distributions import johansen_limit
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.calls import CALL_SECONDS, Call
from hdcoint.experiments.engine.measures import Classical, kernel_seconds, total
from hdcoint.experiments.engine.method import BOOTSTRAP_REPS, COUNT, DRAWS, SpectralMethod, Verdicts, option
from hdcoint.experiments.engine.simulation import Arrays, Measure
from hdcoint.inference import arguments
from hdcoint.inference.johansen import corrections, vecm

# The schema of k, which an information criterion may choose.
ORDER = {"if": {"type": "string"}, "then": {"enum": ["process", *vecm.CRITERIA]}, "else": COUNT}
# The schema of exog: a row for each date, or one column.
REGRESSORS = {"type": "array", "items": {"type": ["array", "number"], "items": {"type": "number"}}}


class Sequence(Call):
    """The tests of each rank in turn, by the option ``statistic``."""

    of = "johansen"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.inference.johansen.rank_tests import johansen
        from hdcoint.inference.pvalues import leading_rejections

        options = dict(self.options)
        statistic = options.pop("statistic")
        result = johansen(levels, seed=rng, **options)
        pvalues = getattr(result, f"{statistic}_pvalues")
        rank = leading_rejections(pvalues, result.level)
        # The bootstrap has no p-value where its model explodes, and the function then does not reject.
        pvalue = np.nan_to_num(pvalues[0], nan=1.0)
        answer = {"stat": getattr(result, statistic)[0], "pvalue": pvalue, "rank": rank}
        if isinstance(options["k"], str):
            answer["k"] = result.k
        return answer

    def seconds(self, n: int, t: int) -> float:
        bootstraps = 0 if self.options["pvalue"] == "asymptotic" else n
        return CALL_SECONDS + (1 + bootstraps * self.options["reps"]) * kernel_seconds(n, t, 2)


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(SpectralMethod):
    shy_options = ("seasons", "exog", "pvalue", "reps")
    further_measures = ("k",)

    k: int | str = option(1, **ORDER)
    deterministic: str = option("constant", enum=list(DETERMINISTIC))
    statistic: str = option("trace", enum=["trace", "max_eig"])
    correction: str | None = option(None, enum=list(corrections.STATISTICS))
    seasons: int | None = option(None, type="integer", minimum=2)
    exog: list | None = option(None, **REGRESSORS)
    pvalue: str = option("asymptotic", enum=["asymptotic", *vecm.WILD])
    reps: int | None = option(None, **DRAWS)

    @property
    def _on_stacks(self) -> bool:
        """Whether the eigenvalues of one plain VAR decide the test, so that many draws can be taken at once."""
        plain = self.seasons is None and self.exog is None
        return plain and self.pvalue == "asymptotic" and not isinstance(self.k, str)

    @property
    def _least_order(self) -> int:
        return 1 if isinstance(self.k, str) else self.k

    @property
    def shows(self) -> tuple[str, ...]:
        return ("eigenvalues", "spectrum", "rank") if self._on_stacks else ("rank",)

    @property
    def eigenvalues(self) -> Classical:
        totals = self.statistic == "trace"
        return Classical(k=self._least_order, top=self.n, totals=totals, deterministic=self.deterministic)

    @property
    def observations(self) -> int:
        return self.t + 1 - self._least_order

    @property
    def _sequence(self) -> Sequence:
        options = {name: getattr(self, name) for name in self.schemas() if name != "label"}
        return Sequence(options | {"reps": self.reps or BOOTSTRAP_REPS})

    def check(self) -> None:
        self.check_own_draws(self.pvalue, self.reps)
        arguments.johansen_dimensions(
            self.n, self.t, self._least_order, self.deterministic, self._regressors()
        )
        corrections.check(self.correction, self.n, self.observations, self._least_order, self.deterministic)
        if self.statistic not in corrections.STATISTICS[self.correction]:
            raise ValueError(f"The {self.correction} correction is defined for the trace only.")
        if self.correction and self.pvalue != "asymptotic":
            raise ValueError("The wild bootstrap takes no correction.")
        if isinstance(self.k, str) and self.correction not in (None, "reinsel_ahn"):
            raise ValueError(f"The {self.correction} correction is defined for k = 1 only.")

    def _regressors(self) -> int:
        """The number of seasonal dummies and columns of exog."""
        dummies = self.seasons - 1 if self.seasons else 0
        if self.exog is None:
            return dummies
        widths = {np.size(row) for row in self.exog}
        if len(self.exog) != self.t + 1 or len(widths) > 1:
            raise ValueError(f"exog needs T + 1 = {self.t + 1} rows of one length, and has {len(self.exog)}.")
        return dummies + widths.pop()

    def measures(self) -> list[Measure]:
        return [self.eigenvalues if self._on_stacks else self._sequence]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        if not self._on_stacks:
            return self._sequence.verdicts(arrays)
        record = arrays[self.eigenvalues.name]
        # The trace sums −ln(1 − λ) over all eigenvalues, and the other statistic takes the largest alone.
        logs = total(record, "likelihood ratio") if self.statistic == "trace" else -np.log1p(-record[:, 0])
        stat = self._statistic(logs, rank=0)
        return Verdicts(
            stat,
            reject=stat > self._critical_value(rank=0),
            pvalues=lambda: johansen_limit.pvalue(stat, self.statistic, self.deterministic, self.n),
            numbers={"rank": self._ranks(record[:, : self.n])},
        )

    def _statistic(self, logs: np.ndarray, rank: int) -> np.ndarray:
        model = (self.n, self.observations, self._least_order)
        return self.observations * logs / corrections.factor(self.correction, self.statistic, *model, rank)

    def _critical_value(self, rank: int) -> float:
        return johansen_limit.critical_value(self.statistic, self.deterministic, self.n - rank, self.level)

    def _ranks(self, eigenvalues: np.ndarray) -> np.ndarray:
        """For each draw, the number of tests that reject before the first that does not."""
        logs = -np.log1p(-eigenvalues)
        if self.statistic == "trace":  # The test of rank j sums the terms after the first j.
            logs = logs[:, ::-1].cumsum(axis=1)[:, ::-1]
        ranks = np.zeros(len(logs))
        rejected_so_far = np.full(len(logs), True)
        for rank in range(self.n):
            rejected_so_far &= self._statistic(logs[:, rank], rank) > self._critical_value(rank)
            if not rejected_so_far.any():
                break
            ranks += rejected_so_far
        return ranks
