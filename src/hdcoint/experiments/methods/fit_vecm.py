"""A fit at a given rank, with a test of β = Hφ or of weak exogeneity. It "rejects" when that test does."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical.regressors import DETERMINISTIC
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.calls import CALL_SECONDS, Call
from hdcoint.experiments.engine.measures import kernel_seconds
from hdcoint.experiments.engine.method import BOOTSTRAP_REPS, COUNT, DRAWS, Method, Verdicts, option
from hdcoint.experiments.engine.simulation import Arrays, Measure
from hdcoint.experiments.methods.johansen import ORDER, REGRESSORS
from hdcoint.inference import arguments

# A rough cost from timings: a bootstrap draw takes as long as this many draws of the published test at k = 2.
KERNELS_PER_DRAW = 4
# These options go to `fit_vecm` as the config has them.
PLAIN_OPTIONS = ("k", "deterministic", "seasons", "level")


class Fit(Call):
    of = "fit"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.fitting.fit_vecm import fit_vecm

        options = self.options
        model = {name: options[name] for name in ("rank", "vectors", *PLAIN_OPTIONS)}
        fit = fit_vecm(levels, **model)
        if options["H"] is not None:
            test = fit.test_vectors(options["H"], options["reps"], rng)
        else:
            test = fit.test_exogeneity(options["exogenous"], options["reps"], rng)
        pvalue = test.pvalue if options["pvalue"] == "wild" else test.asymptotic_pvalue
        # The bootstrap has no p-value where its model explodes, and the function then does not reject.
        return {"stat": test.stat, "pvalue": np.nan_to_num(pvalue, nan=1.0), "vectors": fit.beta.to_numpy()}

    def seconds(self, n: int, t: int) -> float:
        return 2 * CALL_SECONDS + KERNELS_PER_DRAW * self.options["reps"] * kernel_seconds(n, t, 2)


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(Method):
    of_rank_zero = False
    further_measures = ("angle",)

    rank: int = option(1, **COUNT)
    vectors: list | None = option(None, **REGRESSORS, minItems=1)
    k: int | str = option(2, **ORDER)
    deterministic: str = option("constant", enum=list(DETERMINISTIC))
    seasons: int | None = option(None, type="integer", minimum=2)
    H: list | None = option(None, **REGRESSORS, minItems=1)
    exogenous: list[int] | None = option(None, type="array", items=COUNT, minItems=1, uniqueItems=True)
    pvalue: str = option("wild", enum=["wild", "asymptotic"])
    reps: int | None = option(None, **DRAWS)

    def check(self) -> None:
        if (self.H is None) == (self.exogenous is None):
            raise ValueError("Give either H, to test the vectors, or exogenous, to test who adjusts.")
        self.check_own_draws(self.pvalue, self.reps)
        order = 1 if isinstance(self.k, str) else self.k
        arguments.johansen_dimensions(self.n, self.t, order, self.deterministic, (self.seasons or 1) - 1)
        if self.vectors is not None:
            self._check_matrix("vectors", self.vectors, most=self.rank)
        if self.H is not None:
            self._check_matrix("H", self.H, most=self.n - 1)
        if self.exogenous and (max(self.exogenous) > self.n or len(self.exogenous) > self.n - self.rank):
            raise ValueError(
                f"exogenous must list series from 1 to N = {self.n}, and leave at least rank = {self.rank} that adjust."
            )

    def _check_matrix(self, name: str, rows: list, most: int) -> None:
        if len(rows) > self.n or len({np.size(row) for row in rows}) > 1:
            raise ValueError(f"{name} must have at most N = {self.n} rows, all of one length.")
        matrix = self._padded(rows)
        columns = matrix.shape[1]
        if not self.rank <= columns <= most or np.linalg.matrix_rank(matrix) < columns:
            raise ValueError(
                f"{name} must have independent columns: at least rank = {self.rank}, and at most {most}."
            )

    def _padded(self, rows: list) -> np.ndarray:
        """A matrix with N rows. Those that the config leaves out are 0, so that one matrix serves a grid of N."""
        given = np.array([np.ravel(row) for row in rows], dtype=float)
        return np.pad(given, ((0, self.n - len(given)), (0, 0)))

    @property
    def _call(self) -> Fit:
        options = {name: getattr(self, name) for name in ("rank", "pvalue", *PLAIN_OPTIONS)}
        for name, rows in {"vectors": self.vectors, "H": self.H}.items():
            options[name] = None if rows is None else self._padded(rows).tolist()
        # The config counts the series from 1.
        options["exogenous"] = [series - 1 for series in self.exogenous or []]
        options["reps"] = (self.reps or BOOTSTRAP_REPS) if self.pvalue == "wild" else 1
        return Fit(options)

    def measures(self) -> list[Measure]:
        return [self._call]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        return self._call.verdicts(arrays)
