"""The plain, sparse and named forms of Π, Γᵢ and the error covariance (docs/experiments.md)."""

import re

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.text import counted

# A matrix of rank m is kept as (left, right), both N × m, and equals left @ right.T.
Factors = tuple[np.ndarray, np.ndarray]
# A matrix as a config has it: a multiple of the identity, a list of rows, or a mapping.
Written = float | list | Spec
# The families of which each draw has a new matrix.
RANDOM_FAMILIES = ("random_dense", "random_symmetric", "random_rank_one")


def is_random(spec: Written) -> bool:
    if not isinstance(spec, dict):
        return False
    return spec.get("family") in RANDOM_FAMILIES or any(map(is_random, spec.get("sum", ())))


def factors(spec: Written, n: int, rng: np.random.Generator) -> Factors:
    """Build an N × N matrix, or draw one from a random family."""
    if isinstance(spec, list):
        return _by_columns(_square(spec, n))
    if not isinstance(spec, dict):
        spec = {"family": "diagonal", "value": spec}
    if "sum" in spec:
        terms = [factors(term, n, rng) for term in spec["sum"]]
        return np.hstack([left for left, _ in terms]), np.hstack([right for _, right in terms])
    if "alpha" in spec:
        return _alpha_and_beta(spec, n)
    if is_random(spec):
        return _random(spec, n, rng)
    return _by_columns(dense(spec, n))


def _by_columns(matrix: np.ndarray) -> Factors:
    """The matrix as its columns that are not zero, times the unit vectors that place them."""
    used = matrix.any(axis=0)
    return matrix[:, used], np.eye(len(matrix))[:, used]


def _rows(rows: list, name: str, n: int) -> np.ndarray:
    """An array with a row for each series. A plain list of numbers is one column."""
    widths = {np.size(row) for row in rows}
    if len(widths) > 1:
        raise ValueError(f"the rows of {name} differ in length")
    if len(rows) != n:
        raise ValueError(
            f"{name} has {counted(len(rows), 'row')}, but N = {n}. It needs one for each series."
        )
    return np.array([np.ravel(row) for row in rows], float)


def _square(rows: list, n: int) -> np.ndarray:
    matrix = _rows(rows, "a matrix", n)
    if matrix.shape[1] != n:
        raise ValueError(f"a matrix has {counted(matrix.shape[1], 'column')}, but N = {n}")
    return matrix


def _alpha_and_beta(spec: Spec, n: int) -> Factors:
    """The factors of αβ′."""
    alpha = _rows(spec["alpha"], "alpha", n)
    beta = _rows(spec["beta"], "beta", n)
    if alpha.shape != beta.shape:
        raise ValueError(
            f"alpha has {counted(alpha.shape[1], 'column')} and beta has {beta.shape[1]}. "
            "Both need one for each relation."
        )
    return alpha, beta


def total(terms: list[Factors], n: int) -> np.ndarray:
    """The sum of some matrices, as an N × N array."""
    return sum((left @ right.T for left, right in terms), np.zeros((n, n)))


def _random(spec: Spec, n: int, rng: np.random.Generator) -> Factors:
    if spec["family"] == "random_dense":
        return rng.standard_normal((n, n)) * spec["radius"] / np.sqrt(n), np.eye(n)
    u, v = rng.standard_normal((2, n, 1))
    u = u / np.linalg.norm(u)
    v = v / np.linalg.norm(v)
    if spec["family"] == "random_symmetric":
        return -spec["lambda"] * v, v
    return -np.sign(u.T @ v) * u, v  # random_rank_one: the nonzero eigenvalue is negative


def dense(spec: Spec, n: int) -> np.ndarray:
    """A fixed matrix, from its entries or its family."""
    matrix = np.zeros((n, n))
    if "entries" in spec:
        for row, column, value in spec["entries"]:
            matrix[_index(row, "row", n), _index(column, "column", n)] += value
    elif spec["family"] == "pair":
        matrix[0, 0] = spec["rho"] - 1
        matrix[0, _index(2, "series", n)] = 1 - spec["rho"]
    elif spec["family"] == "column":
        values = each(spec["value"], n)
        matrix[:, _index(spec.get("column", 1), "column", n)] = values
    else:
        values = _diagonal(spec, n)
        first = np.arange(len(values))
        matrix[first, first] = values
    return matrix


def _index(position: int, what: str, n: int) -> int:
    """An index from 0, for a position that the config counts from 1."""
    if not 1 <= position <= n:
        raise ValueError(f"{what} {position} is outside 1 … N = {n}")
    return int(position) - 1


def _diagonal(spec: Spec, n: int) -> np.ndarray:
    """The first ``rank`` diagonal entries, in the families "diagonal" and "autoregressive"."""
    autoregressive = spec["family"] == "autoregressive"
    values = spec["rho"] if autoregressive else spec["value"]
    if isinstance(values, list) and len(values) > n:
        raise ValueError(f"{len(values)} coefficients are listed for {n} series")
    if not autoregressive or isinstance(values, dict):
        default_rank = n
    elif isinstance(values, list):
        default_rank = len(values)
    else:
        default_rank = 1
    entries = each(values, count(spec.get("rank", default_rank), n))
    return entries - 1 if autoregressive else entries


def count(rank: int | str, n: int) -> int:
    """A ``rank`` of the config: a number, "all", or N less a number."""
    if isinstance(rank, int):
        found = rank
    else:
        written = re.fullmatch(r"all|N(?: *[-−] *(?P<less>\d+))?", rank)
        if not written:
            raise ValueError(f"rank must be a number, 'all', or of the form N-3, not {rank!r}")
        found = n - int(written["less"] or 0)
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
    try:
        return np.linalg.cholesky(_covariance(spec, n))
    except np.linalg.LinAlgError:
        raise ValueError(f"the covariance is not positive definite at N = {n}") from None


def _covariance(spec: Spec, n: int) -> np.ndarray:
    if "entries" in spec:
        matrix = np.eye(n)
        for row, column, value in spec["entries"]:
            if max(row, column) > n:
                raise ValueError(f"the covariance has an entry outside 1 … N = {n}")
            matrix[row - 1, column - 1] = value
            matrix[column - 1, row - 1] = value
        return matrix
    rho = float(spec["rho"])
    distance = abs(np.subtract.outer(np.arange(n), np.arange(n)))
    if spec["family"] == "toeplitz":
        return rho**distance
    return np.where(distance == 0, 1.0, rho)  # equicorrelated
