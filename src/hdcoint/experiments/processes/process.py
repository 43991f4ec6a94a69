"""The config's vocabulary of processes: ΔX_t = μ + Σ Γᵢ ΔX_{t−i} + Π X_{t−k} + ε_t, BG25 eq. (11)."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.simulation import Panels, Source
from hdcoint.experiments.processes import errors, matrices
from hdcoint.experiments.processes.dynamics import RANK_TOLERANCE, Dynamics
from hdcoint.inference.resampling import stack_size

# A series of order I(d) is stationary if d is below this.
STATIONARY_ORDER = 0.5
# Repeated unit roots come out of LAPACK a little above 1, so a root may exceed 1 by this much: a judgement.
ROOT_TOLERANCE = 1e-5
# Random matrices are drawn this many times in the search for an explosive root: a judgement.
RANDOM_CHECKS = 5
# The rough seconds of one pass over one value of a draw, with Gaussian errors and with others.
GAUSSIAN_SECONDS = 8e-9
OTHER_LAW_SECONDS = 4e-8
# The keys, besides "average", that act on the levels once these are drawn.
LEVEL_KEYS = ("mix", "seasonal", "outliers", "breaks")


class Process(Source):
    """A VAR(k) in error-correction form, with the keys that docs/experiments.md lists."""

    def __init__(self, spec: Spec, n: int, t: int) -> None:
        super().__init__(spec, n, t)
        self._matrices = [spec.get("pi", 0), *spec.get("gamma", [])]
        self._random = any(map(matrices.is_random, self._matrices))
        self._span = spec.get("average", 1)  # each observed level is the mean of this many steps
        self._steps = (t + 1) * self._span - 1
        self.order = len(self._matrices)
        self.block = stack_size(n, self._steps)

    def _dynamics(self, rng: np.random.Generator) -> Dynamics:
        built = [matrices.factors(matrix, self.n, rng) for matrix in self._matrices]
        return Dynamics(pi=built[0], gammas=built[1:])

    @cached_property
    def _fixed(self) -> Dynamics:
        """The dynamics of every draw, or one example of them if a matrix is random."""
        return self._dynamics(np.random.default_rng(0))

    @cached_property
    def _covariance_root(self) -> np.ndarray:
        return matrices.covariance_root(self.spec["covariance"], self.n)

    def _orders(self) -> np.ndarray:
        """Each series' order of integration d, before any feedback."""
        return errors.orders(self.spec.get("fractional", {"d": 1}), self.n)

    @cached_property
    def rank(self) -> int | None:
        """The true number of relations. A random Π has the same rank in every draw."""
        vectors = self._relations(self._fixed)
        return None if vectors is None else vectors.shape[1]

    def _relations(self, dynamics: Dynamics) -> np.ndarray | None:
        """A basis of the rows of Π; or with Π = 0, of the combinations whose d is below 1/2. None if unknown."""
        if self._average_undoes_unit_root():
            return None
        left, right = dynamics.pi
        vectors, singular_values, _ = np.linalg.svd(right @ np.linalg.qr(left).R.T, full_matrices=False)
        rows_of_pi = vectors[:, singular_values > RANK_TOLERANCE]
        orders = self._orders()
        stationary = orders < STATIONARY_ORDER
        if not rows_of_pi.size:
            # With Γ(1) = I − ΣΓᵢ, Γ(1)X is the sum of the errors, and a stationary rest.
            gamma_at_one = np.eye(self.n) - matrices.total(dynamics.gammas, self.n)
            return gamma_at_one.T[:, stationary]
        if orders.min() != orders.max():
            return None
        return np.eye(self.n) if stationary.all() else rows_of_pi

    def _average_undoes_unit_root(self) -> bool:
        """Whether the moving average has a unit root, so that Θ(1) = I + ΣΘᵢ is singular."""
        rng = np.random.default_rng(0)
        thetas = [matrices.factors(theta, self.n, rng) for theta in self.spec.get("ma", [])]
        if not thetas:
            return False
        theta_at_one = np.eye(self.n) + matrices.total(thetas, self.n)
        return np.linalg.matrix_rank(theta_at_one, RANK_TOLERANCE) < self.n

    def check(self) -> None:
        by_series = {key: value for key, value in self.spec.items() if key in ("drift", "x0")}
        by_series |= {f"breaks.{key}": value for key, value in self.spec.get("breaks", {}).items()}
        for key, value in by_series.items():
            if isinstance(value, list) and len(value) != self.n:
                raise ValueError(f"{key} has {len(value)} entries, but N = {self.n}")
        rng = np.random.default_rng(0)
        tries = RANDOM_CHECKS if self._random else 1
        root = max(self._dynamics(rng).largest_root() for _ in range(tries))
        if root > 1 + ROOT_TOLERANCE:
            raise ValueError(
                f"the process is explosive: it has a root of modulus {root:.4g}. Change pi or gamma."
            )
        # Building the errors and the orders raises on whatever is wrong in their keys.
        self._errors(1, 1, rng)
        self._orders()

    def seconds(self) -> float:
        gaussian = self.spec.get("errors", {}).get("law", "gaussian") == "gaussian"
        per_value = GAUSSIAN_SECONDS if gaussian else OTHER_LAW_SECONDS
        passes = 1 + len(self.spec.keys() - {"errors"})  # one for the errors, and one for each other key
        return per_value * self.n * self._steps * passes

    def draw(self, draws: int, rng: np.random.Generator) -> Panels:
        differences = self._errors(draws, self._steps, rng)
        if "fractional" in self.spec:
            differences = errors.fractional(differences, self._orders())
        if "drift" in self.spec:
            differences += self.spec["drift"]
        initial = _by_series(self.spec.get("x0", 0), (draws, len(self._matrices), self.n), rng)
        dynamics = self._add_feedback(differences, initial, rng)
        panels = Panels(initial[:, -1:], differences)
        mixing = rng.standard_normal((draws, self.n, self.n)) if self.spec.get("mix") else None
        if self._span > 1 or any(key in self.spec for key in LEVEL_KEYS):
            panels = Panels.of(self._observed(panels.levels, mixing, rng))

        def vectors(draw: int) -> np.ndarray | None:
            relations = self._relations(dynamics[draw])
            if relations is None or mixing is None:
                return relations
            return np.linalg.solve(mixing[draw], relations)

        return replace(panels, vectors=vectors)

    def _errors(self, draws: int, t: int, rng: np.random.Generator) -> np.ndarray:
        """ε_t as (draws, T, N), built in the order: law, covariance, factors, volatility, moving average."""
        spec = self.spec
        thetas = spec.get("ma", [])
        shape = (draws, t + len(thetas), self.n)
        shocks = errors.shocks(spec.get("errors", {}), shape, rng)
        if "covariance" in spec:
            shocks = shocks @ self._covariance_root.T
        # The volatility answers to the shocks alone, but scales the factors too.
        scale = errors.volatility(spec["volatility"], shocks, rng) if "volatility" in spec else None
        if "factors" in spec:
            shocks += errors.factors(spec["factors"], shape, rng)
        if scale is not None:
            shocks *= scale
        return errors.moving_average(thetas, shocks, rng) if thetas else shocks

    def _add_feedback(
        self, shocks: np.ndarray, initial: np.ndarray, rng: np.random.Generator
    ) -> list[Dynamics]:
        """Turn the shocks into differences in place, and return the dynamics of each draw."""
        draws = len(shocks)
        if not self._random:
            self._fixed.add_feedback(shocks, initial)
            return [self._fixed] * draws
        dynamics = [self._dynamics(rng) for _ in range(draws)]
        for draw, own in enumerate(dynamics):
            own.add_feedback(shocks[draw : draw + 1], initial[draw : draw + 1])
        return dynamics

    def _observed(
        self, levels: np.ndarray, mixing: np.ndarray | None, rng: np.random.Generator
    ) -> np.ndarray:
        """The levels as they would reach a file. None of these steps makes or breaks a relation."""
        levels = levels.reshape(len(levels), self.t + 1, self._span, self.n).mean(axis=2)
        if mixing is not None:
            levels = levels @ mixing
        if self.spec.get("seasonal"):
            _add_seasons(self.spec["seasonal"], levels, rng)
        if self.spec.get("outliers"):
            _add_outliers(self.spec["outliers"], levels, rng)
        if self.spec.get("breaks"):
            _add_breaks(self.spec["breaks"], levels, rng)
        return levels


def _by_series(
    value: float | list[float] | Spec, shape: tuple[int, ...], rng: np.random.Generator
) -> np.ndarray:
    """An array from one number, from a number for each series, or from ``std`` for independent normals."""
    if isinstance(value, dict):
        return value["std"] * rng.standard_normal(shape)
    return np.zeros(shape) + value


def _add_seasons(spec: Spec, levels: np.ndarray, rng: np.random.Generator) -> None:
    """Add a repeating pattern of normal values to each series, in place."""
    draws, dates, n = levels.shape
    period = spec["period"]
    pattern = spec["std"] * rng.standard_normal((draws, min(period, dates), n))
    levels += pattern[:, np.arange(dates) % period]


def _add_outliers(spec: Spec, levels: np.ndarray, rng: np.random.Generator) -> None:
    """Add a normal error to a share of the levels, in place."""
    struck = rng.random(levels.shape) < spec["share"]
    levels[struck] += spec["std"] * rng.standard_normal(struck.sum())


def _add_breaks(spec: Spec, levels: np.ndarray, rng: np.random.Generator) -> None:
    """Add a step and a change of slope after a share of the sample, in place."""
    draws, dates, n = levels.shape
    break_date = round(spec.get("at", errors.DEFAULT_BREAK) * (dates - 1))
    ramp = np.maximum(np.arange(dates) - break_date, 0)[:, None]
    step = np.minimum(ramp, 1)
    levels += step * _by_series(spec.get("level", 0), (draws, 1, n), rng)
    levels += ramp * _by_series(spec.get("trend", 0), (draws, 1, n), rng)
