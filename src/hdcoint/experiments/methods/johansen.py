"""Johansen's tests of rank 0."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical.regressors import DETERMINISTIC
from hdcoint.distributions import johansen_limit
from hdcoint.experiments.engine.measures import Classical, total
from hdcoint.experiments.engine.method import ORDER, SpectralMethod, Verdicts, option
from hdcoint.experiments.engine.simulation import Arrays
from hdcoint.inference import arguments
from hdcoint.inference.johansen import corrections


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(SpectralMethod):
    shows = ("eigenvalues", "spectrum")

    k: int = option(1, **ORDER)
    deterministic: str = option("constant", enum=list(DETERMINISTIC))
    statistic: str = option("trace", enum=["trace", "max_eig"])
    correction: str | None = option(None, enum=list(corrections.STATISTICS))

    @property
    def eigenvalues(self) -> Classical:
        return Classical(k=self.k, totals=self.statistic == "trace", deterministic=self.deterministic)

    @property
    def observations(self) -> int:
        return self.t + 1 - self.k

    def check(self) -> None:
        arguments.johansen_dimensions(self.n, self.t, self.k, self.deterministic)
        corrections.check(self.correction, self.n, self.observations, self.k, self.deterministic)
        if self.statistic not in corrections.STATISTICS[self.correction]:
            raise ValueError(f"The {self.correction} correction is defined for the trace only.")

    def verdicts(self, arrays: Arrays) -> Verdicts:
        record = arrays[self.eigenvalues.name]
        # The trace sums −ln(1 − λ) over all eigenvalues, and the other statistic takes the largest alone.
        logs = total(record, "likelihood ratio") if self.statistic == "trace" else -np.log1p(-record[:, 0])
        factor = corrections.factor(self.correction, self.statistic, self.n, self.observations, self.k)
        stat = self.observations * logs / factor
        law = (self.statistic, self.deterministic, self.n)
        critical = johansen_limit.critical_value(*law, self.level)
        return Verdicts(stat, stat > critical, lambda: johansen_limit.pvalue(stat, *law))
