"""Bykhovskaya and Gorin's test, with its three p-values."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical import gram
from hdcoint.distributions import edges
from hdcoint.distributions.airy import LARGEST_R, AirySum, airy_sum
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.calls import Call
from hdcoint.experiments.engine.measures import (
    Classical,
    Eigenvalues,
    Modified,
    Reference,
    kernel_seconds,
    likelihood_ratios,
    wild_pvalue,
)
from hdcoint.experiments.engine.method import Verdicts, WildMethod, option
from hdcoint.experiments.engine.simulation import Arrays, Measure, Panels, StackMeasure
from hdcoint.inference import arguments

# With finite_sample: auto, the statistic gets its finite-sample shift where T/N is below this (BG22 §5.1).
SHIFT_BELOW = 6
# The schema of r. With "all", the statistic sums all N eigenvalues.
TERMS = {"if": {"type": "string"}, "then": {"enum": ["all"]}, "else": {"type": "number"}}
# The rough cost of each of a wild bootstrap's ``reps``, in `kernel_seconds`.
WILD_COST = 0.6


@dataclass(frozen=True)
class Wild(StackMeasure):
    """The wild bootstrap's p-value."""

    of = "wild"
    r: int
    k: int
    reps: int
    level: float

    def sums(self, largest: np.ndarray) -> np.ndarray:
        return likelihood_ratios(largest)

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        largest = gram.modified(panels.differences, {self.k: self.r})[self.k]
        statistics = self.sums(largest)
        pvalues = [
            wild_pvalue(differences, observed, self.k, self.r, self.reps, self.level, rng, self.sums)
            for differences, observed in zip(panels.differences, statistics, strict=True)
        ]
        return np.array(pvalues)

    def seconds(self, n: int, t: int) -> float:
        return WILD_COST * self.reps * kernel_seconds(n, t, self.k)


@dataclass(frozen=True)
class WildOfForm(Wild):
    """The same for another form of the statistic. The form is no field of `Wild`, whose name seeds released draws."""

    form: str

    def sums(self, largest: np.ndarray) -> np.ndarray:
        term, _ = edges.FORMS[self.form]
        return term(largest).sum(axis=1)


class Simulated(Call):
    """The p-value from Gaussian draws of its own, where the test has ``reps``."""

    of = "bykhovskaya_gorin"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.inference.bykhovskaya_gorin import bykhovskaya_gorin

        result = bykhovskaya_gorin(levels, pvalue="simulated", seed=rng, **self.options)
        return {"stat": result.stat, "pvalue": result.pvalue}


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(WildMethod):
    shows = ("eigenvalues", "spectrum", "statistic")

    shy_options = ("statistic",)

    r: int | str = option(1, **TERMS)
    statistic: str = option("lr", enum=list(edges.FORMS))
    finite_sample: bool | str = option(False, enum=[True, False, "auto"])
    detrend: bool = option(True, type="boolean")
    demean: bool = option(True, type="boolean")

    @property
    def _terms(self) -> int:
        return self.n if isinstance(self.r, str) else self.r

    @property
    def _shifted(self) -> bool:
        if self.finite_sample == "auto":
            return self.t < SHIFT_BELOW * self.n
        return bool(self.finite_sample)

    @property
    def _has_own_draws(self) -> bool:
        """Whether a simulated p-value takes ``reps`` draws for each panel, and not one sample for the cell."""
        return self.pvalue == "simulated" and self.reps is not None and not self.sweeps_draws

    @property
    def eigenvalues(self) -> Eigenvalues:
        if self.detrend:
            return Modified(k=self.k, top=self._terms)
        return Classical(k=self.k, top=self._terms, deterministic="constant" if self.demean else "none")

    @property
    def limit(self) -> AirySum:
        return airy_sum(self._terms)

    @property
    def least_reps(self) -> int:
        return self.reps_for_reference() if self.pvalue == "simulated" and not self._has_own_draws else 1

    def check(self) -> None:
        super().check()
        arguments.terms(self._terms)
        arguments.dimensions(self.n, self.t, self.k, self._terms, self._shifted)
        if self._terms > LARGEST_R and self.pvalue == "asymptotic":
            raise ValueError(f"The Airy₁ law is tabulated up to r = {LARGEST_R}. Set pvalue: simulated.")
        if self.detrend and not self.demean:
            raise ValueError("demean: false needs detrend: false.")
        if not self.detrend:
            arguments.johansen_dimensions(self.n, self.t, self.k, "constant")
            if self.pvalue != "asymptotic":
                raise ValueError("detrend: false needs the asymptotic p-value.")

    @property
    def _reference(self) -> Reference:
        return Reference(k=self.k, top=self._terms)

    @property
    def _wild(self) -> Wild:
        usual = (self._terms, self.k, self.wild_reps, self.level)
        return Wild(*usual) if self.statistic == "lr" else WildOfForm(*usual, self.statistic)

    @property
    def _simulated(self) -> Simulated:
        model = {"k": self.k, "r": self._terms, "finite_sample": self._shifted, "statistic": self.statistic}
        return Simulated(model | {"level": self.level, "reps": self.reps})

    def measures(self) -> list[Measure]:
        if self._has_own_draws:
            return [self.eigenvalues, self._simulated]
        if self.pvalue == "simulated":
            return [self.eigenvalues, self._reference]
        if self.pvalue == "wild":
            return [self.eigenvalues, self._wild]
        return [self.eigenvalues]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        if self._has_own_draws:
            return self._simulated.verdicts(arrays)
        stat = self._statistic(arrays[self.eigenvalues.name])
        if self.pvalue == "simulated":
            null = self._statistic(arrays[self._reference.name])
            return Verdicts.by_reference(stat, null, self.level)
        if self.pvalue == "wild":
            pvalues = arrays[self._wild.name]
            return Verdicts(stat, pvalues <= self.level, lambda: pvalues)
        return Verdicts.by_law(stat, self.limit, self.level)

    def _statistic(self, record: np.ndarray) -> np.ndarray:
        return edges.statistic(
            record[..., : self._terms], self.n, self.t, self.k, self._shifted, self.statistic
        )
