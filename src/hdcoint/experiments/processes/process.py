"""The config's vocabulary of processes: ΔX_t = μ + Σ Γᵢ ΔX_{t−i} + Π X_{t−k} + ε_t, BG25 eq. (11)."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.simulation import Panels, Source
from hdcoint.experiments.processes import errors, matrices
from hdcoint.experiments.processes.dynamics import Dynamics
from hdcoint.inference.resampling import stack_size


def _by_series(
    value: float | list[float] | Spec, shape: tuple[int, ...], rng: np.random.Generator
) -> np.ndarray:
    return value["std"] * rng.standard_normal(shape) if isinstance(value, dict) else np.zeros(shape) + value


class Process(Source):
    def __init__(self, spec: Spec, n: int, t: int) -> None:
        super().__init__(spec, n, t)
        self._matrices = [spec.get("pi", 0), *spec.get("gamma", [])]
        self._random = any(map(matrices.is_random, self._matrices))
        self._span = spec.get("average", 1)
        self._steps = (t + 1) * self._span - 1
        self.order, self.block = len(self._matrices), stack_size(n, self._steps)

    def _dynamics(self, rng: np.random.Generator) -> Dynamics:
        pi, *gammas = (matrices.factors(matrix, self.n, rng) for matrix in self._matrices)
        return Dynamics(pi, gammas)

    @cached_property
    def _fixed(self) -> Dynamics:
        return self._dynamics(np.random.default_rng(0))

    @cached_property
    def _root(self) -> np.ndarray:
        return matrices.covariance_root(self.spec["covariance"], self.n)

    @cached_property
    def rank(self) -> int | None:
        """A random Π has the same rank in every draw."""
        vectors = self._relations(self._fixed)
        return None if vectors is None else vectors.shape[1]

    def _relations(self, dynamics: Dynamics) -> np.ndarray | None:
        """A basis of the rows of Π; or with Π = 0, of the combinations whose d is below 1/2."""
        n, rng = self.n, np.random.default_rng(0)
        thetas = [matrices.factors(theta, n, rng) for theta in self.spec.get("ma", [])]
        if thetas and np.linalg.matrix_rank(np.eye(n) + matrices.total(thetas, n), 1e-12) < n:
            return None  # the moving average undoes a unit root
        left, right = dynamics.pi
        basis, sizes, _ = np.linalg.svd(right @ np.linalg.qr(left).R.T, full_matrices=False)
        basis = basis[:, sizes > 1e-12]
        orders = errors.orders(self.spec.get("fractional", {"d": 1}), n)
        if not basis.size:  # Γ(1)X is the sum of the errors, and a stationary rest
            return (np.eye(n) - matrices.total(dynamics.gammas, n)).T[:, orders < 0.5]
        if np.ptp(orders):
            return None
        return np.eye(n) if orders[0] < 0.5 else basis

    def check(self) -> None:
        breaks = {f"breaks.{key}": value for key, value in self.spec.get("breaks", {}).items()}
        for key, value in (self.spec | breaks).items():
            if key in ("drift", "x0", *breaks) and isinstance(value, list) and len(value) != self.n:
                raise ValueError(f"{key} has {len(value)} entries, but N = {self.n}")
        rng = np.random.default_rng(0)
        root = max(self._dynamics(rng).largest_root() for _ in range(5 if self._random else 1))
        if root > 1 + 1e-5:  # repeated unit roots come out of LAPACK a little above 1
            raise ValueError(
                f"the process is explosive: it has a root of modulus {root:.4g}. Change pi or gamma."
            )
        self._errors(1, 1, rng)
        errors.orders(self.spec.get("fractional", {"d": 1}), self.n)

    def seconds(self) -> float:
        gaussian = self.spec.get("errors", {}).get("law", "gaussian") == "gaussian"
        return (8e-9 if gaussian else 4e-8) * self.n * self._steps * (1 + len(self.spec.keys() - {"errors"}))

    def draw(self, draws: int, rng: np.random.Generator) -> Panels:
        differences = self._errors(draws, self._steps, rng)
        if "fractional" in self.spec:
            differences = errors.fractional(differences, errors.orders(self.spec["fractional"], self.n))
        if "drift" in self.spec:
            differences += self.spec["drift"]
        initial = _by_series(self.spec.get("x0", 0), (draws, len(self._matrices), self.n), rng)
        if self._random:
            dynamics = [self._dynamics(rng) for _ in range(draws)]
            for i, each in enumerate(dynamics):
                each.add_feedback(differences[i : i + 1], initial[i : i + 1])
        else:
            dynamics = [self._fixed] * draws
            self._fixed.add_feedback(differences, initial)
        panels = Panels(initial[:, -1:], differences)
        mixing = rng.standard_normal((draws, self.n, self.n)) if self.spec.get("mix") else None
        if self._span > 1 or self.spec.keys() & {"mix", "seasonal", "outliers", "breaks"}:
            panels = Panels.of(self._observed(panels.levels, mixing, rng))

        def vectors(draw: int) -> np.ndarray | None:
            found = self._relations(dynamics[draw])
            return found if found is None or mixing is None else np.linalg.solve(mixing[draw], found)

        return replace(panels, vectors=vectors)

    def _observed(
        self, levels: np.ndarray, mixing: np.ndarray | None, rng: np.random.Generator
    ) -> np.ndarray:
        """What is done to the levels on their way into a file. None of it makes or breaks a relation."""
        draws = len(levels)
        levels = levels.reshape(draws, self.t + 1, self._span, self.n).mean(axis=2)
        if mixing is not None:
            levels = levels @ mixing
        if seasonal := self.spec.get("seasonal"):
            pattern = seasonal["std"] * rng.standard_normal(
                (draws, min(seasonal["period"], self.t + 1), self.n)
            )
            levels += pattern[:, np.arange(self.t + 1) % seasonal["period"]]
        if outliers := self.spec.get("outliers"):
            struck = rng.random(levels.shape) < outliers["share"]
            levels[struck] += outliers["std"] * rng.standard_normal(struck.sum())
        if breaks := self.spec.get("breaks"):
            since = np.maximum(np.arange(self.t + 1) - round(breaks.get("at", 0.5) * self.t), 0)[:, None]
            for key, path in (("level", since > 0), ("trend", since)):
                levels += path * _by_series(breaks.get(key, 0), (draws, 1, self.n), rng)
        return levels

    def _errors(self, draws: int, t: int, rng: np.random.Generator) -> np.ndarray:
        spec, thetas = self.spec, self.spec.get("ma", [])
        shocks = errors.shocks(spec.get("errors", {}), (draws, t + len(thetas), self.n), rng)
        if "covariance" in spec:
            shocks = shocks @ self._root.T
        scale = errors.volatility(spec["volatility"], shocks, rng) if "volatility" in spec else None
        if "factors" in spec:
            shocks += errors.factors(spec["factors"], (draws, shocks.shape[1], self.n), rng)
        if scale is not None:
            shocks *= scale
        if not thetas:
            return shocks
        averaged = shocks[:, len(thetas) :].copy()
        for target, past in zip(averaged, shocks, strict=True):
            for lag, theta in enumerate(thetas, start=1):
                left, right = matrices.factors(theta, self.n, rng)
                target += past[len(thetas) - lag : -lag] @ (right @ left.T)
        return averaged
