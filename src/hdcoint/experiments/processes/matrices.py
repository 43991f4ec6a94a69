"""The sparse and named forms of Π, Γᵢ and the error covariance (docs/experiments.md)."""

import re

import numpy as np

from hdcoint.experiments import Spec

# A matrix of rank m is kept as (left, right), both N × m, and equals left @ right.T.
Factors = tuple[np.ndarray, np.ndarray]


def is_random(spec: Spec | float) -> bool:
    if not isinstance(spec, dict):
        return False
    return spec.get("family", "").startswith("random") or any(map(is_random, spec.get("sum", ())))


def factors(spec: Spec | float, n: int, rng: np.random.Generator) -> Factors:
    """Build an N × N matrix, or draw one from a random family."""
    if not isinstance(spec, dict):
        spec = {"family": "diagonal", "value": spec}
    if "sum" in spec:
        lefts, rights = zip(*(factors(term, n, rng) for term in spec["sum"]), strict=True)
        return np.hstack(lefts), np.hstack(rights)
    if spec.get("family") == "random_dense":
        return rng.standard_normal((n, n)) * spec["radius"] / np.sqrt(n), np.eye(n)
    if is_random(spec):
        u, v = (vector / np.linalg.norm(vector) for vector in rng.standard_normal((2, n, 1)))
        if spec["family"] == "random_symmetric":
            return -spec["lambda"] * v, v
        return -np.sign(u.T @ v) * u, v  # random_rank_one: the nonzero eigenvalue is negative
    matrix = _dense(spec, n)
    used = matrix.any(axis=0)
    return matrix[:, used], np.eye(n)[:, used]


def total(terms: list[Factors], n: int) -> np.ndarray:
    return sum((left @ right.T for left, right in terms), np.zeros((n, n)))


def _dense(spec: Spec, n: int) -> np.ndarray:
    def within(index: int, what: str) -> int:
        if not 1 <= index <= n:
            raise ValueError(f"{what} {index} is outside 1 … N = {n}")
        return int(index)

    matrix = np.zeros((n, n))
    if "entries" in spec:
        for row, column, value in spec["entries"]:
            matrix[within(row, "row") - 1, within(column, "column") - 1] += value
    elif spec["family"] == "pair":
        matrix[0, [0, within(2, "series") - 1]] = spec["rho"] - 1, 1 - spec["rho"]
    elif spec["family"] == "column":
        matrix[:, within(spec.get("column", 1), "column") - 1] = each(spec["value"], n)
    else:
        autoregressive = spec["family"] == "autoregressive"
        values = spec["rho" if autoregressive else "value"]
        if isinstance(values, list) and len(values) > n:
            raise ValueError(f"{len(values)} coefficients are listed for {n} series")
        usual = len(values) if isinstance(values, list) else 1
        rank = spec.get("rank", usual if autoregressive and not isinstance(values, dict) else "all")
        first = np.arange(count(rank, n))
        matrix[first, first] = each(values, len(first)) - autoregressive
    return matrix


def count(rank: int | str, n: int) -> int:
    """A ``rank`` of the config: a number, "all", or N less a number."""
    if isinstance(rank, int):
        found = rank
    elif written := re.fullmatch(r"all|N(?: *[-−] *(\d+))?", rank):
        found = n - int(written[1] or 0)
    else:
        raise ValueError(f"rank must be a number, 'all', or of the form N-3, not {rank!r}")
    if not 0 <= found <= n:
        raise ValueError(f"rank {rank} is outside 0 … N = {n}")
    return found


def each(values: float | list[float] | Spec, count: int) -> np.ndarray:
    """A coefficient for each series: one for all, a list, or even steps ``from`` one ``to`` another."""
    if isinstance(values, dict):
        return np.linspace(values["from"], values["to"], count)
    if isinstance(values, list) and len(values) != count:
        raise ValueError(f"{len(values)} coefficients are listed for {count} series")
    return np.zeros(count) + values


def covariance_root(spec: Spec, n: int) -> np.ndarray:
    """The Cholesky factor of a covariance matrix."""
    if "entries" in spec:
        matrix: np.ndarray = np.eye(n)
        rows, columns, _ = zip(*spec["entries"], strict=True)
        if max(rows + columns) > n:
            raise ValueError(f"the covariance has an entry outside 1 … N = {n}")
        for row, column, value in spec["entries"]:
            matrix[row - 1, column - 1] = matrix[column - 1, row - 1] = value
    else:
        distance = abs(np.subtract.outer(np.arange(n), np.arange(n)))
        matrix = float(spec["rho"]) ** (distance if spec["family"] == "toeplitz" else distance > 0)
    try:
        return np.linalg.cholesky(matrix)
    except np.linalg.LinAlgError:
        raise ValueError(f"the covariance is not positive definite at N = {n}") from None
