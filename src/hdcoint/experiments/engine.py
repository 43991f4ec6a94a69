"""Draw a cell of an experiment, and measure on each draw what its tests will need.

A *cell* is plain data: ``key`` (its grid values), ``N``, ``T``, ``process`` and ``measures``.
A *measure* is one array per draw, named and described by ``design.measures_of``. Draws come in
blocks, and a block's stream depends on the seed, the experiment, the cell's key and the block alone.
"""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

import numpy as np

from hdcoint.canonical import gram, regressors
from hdcoint.canonical.qr import Angles
from hdcoint.experiments.process import Process, levels
from hdcoint.inference import resampling

Spec = dict[str, Any]

# Gaussian null draws per draw of the process. Pooled over the cell, they give simulated p-values.
REFERENCES = 2


def stream(seed: int, *labels: object) -> np.random.Generator:
    """A generator that depends on the master seed and the labels, and on nothing else."""
    digest = hashlib.sha256(json.dumps(labels, sort_keys=True).encode()).digest()
    sequence = np.random.SeedSequence(seed, spawn_key=np.frombuffer(digest, "<u4").tolist())
    return np.random.Generator(np.random.SFC64(sequence))


def simulate(seed: int, experiment: str, cell: Spec, blocks: Iterable[int]) -> dict[str, np.ndarray]:
    """Every measure of the cell, with one row per draw of the given blocks."""
    process = Process(cell["process"], cell["N"], cell["T"])
    size = resampling.stack_size(cell["N"], cell["T"])
    parts: dict[str, list[np.ndarray]] = {name: [] for name in cell["measures"]}
    shared = {name: spec for name, spec in cell["measures"].items() if spec["of"] == "modified"}
    for block in blocks:
        labels = (experiment, cell["key"], block)
        start, differences = process.draw(size, stream(seed, *labels))
        if shared:
            top = max(_needed(spec, cell["N"]) for spec in shared.values())
            by_order = gram.modified(differences, {spec["k"] for spec in shared.values()}, top)
        for name, spec in cell["measures"].items():
            if name in shared:
                parts[name].append(_record(by_order[spec["k"]], spec))
            else:
                parts[name].append(_measure(spec, start, differences, stream(seed, *labels, name)))
    return {name: np.concatenate(arrays) for name, arrays in parts.items()}


def _needed(spec: Spec, n: int) -> int:
    return n if spec.get("totals") else spec["top"]


def _record(values: np.ndarray, spec: Spec) -> np.ndarray:
    """The ``top`` eigenvalues; with ``totals``, then λ_N, −Σ ln(1 − λ), Σ λ and Σ λ/(1 − λ)."""
    columns = [values[:, : spec["top"]]]
    if spec.get("totals"):
        terms = (-np.log1p(-values), values, values / (1 - values))
        columns += [values[:, -1], *(term.sum(axis=1) for term in terms)]
    return np.column_stack(columns)


def _measure(spec: Spec, start: np.ndarray, differences: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    draws, t, n = differences.shape
    match spec["of"]:
        case "classical":
            blocks = regressors.classical(levels(start, differences), spec["k"], spec["deterministic"])
            return _record(gram.general(blocks, _needed(spec, n)), spec)
        case "white_noise":
            cyclic = regressors.cyclic_differences(levels(start, differences)[:, 1:])
            return _record(gram.modified(cyclic, [1], n)[1], spec)
        case "reference" | "white_noise_reference":
            white = spec["of"] != "reference"
            sampler = (resampling.gaussian_white_noise if white else resampling.gaussian)(n, t, rng)
            stacks = resampling.eigenvalue_stacks(
                sampler, n, t, spec["k"], _needed(spec, n), REFERENCES * draws
            )
            return _record(np.concatenate(list(stacks)), spec).reshape(draws, REFERENCES, -1)
        case "wild":
            largest = gram.modified(differences, [spec["k"]], spec["r"])[spec["k"]]
            observed = -np.log1p(-largest).sum(axis=1)
            return np.array(
                [_wild_rejects(*pair, spec, rng) for pair in zip(differences, observed, strict=True)]
            )
        case "wild_rank":
            return np.array([_wild_rank(draw, spec, rng) for draw in differences])
        case "change":
            return differences[:, :, 0].sum(axis=1)
        case other:
            raise ValueError(f"unknown measure {other!r}")


def _wild_rejects(differences: np.ndarray, observed: float, spec: Spec, rng: np.random.Generator) -> bool:
    """The wild test's verdict on −Σ ln(1 − λ). It stops once a rejection has become impossible."""
    t, n = differences.shape
    sampler, exceeded = resampling.wild(differences, rng), 0
    for stack in resampling.eigenvalue_stacks(sampler, n, t, spec["k"], spec.get("r", 1), spec["reps"]):
        exceeded += int((-np.log1p(-stack).sum(axis=1) >= observed).sum())
        if resampling.pvalue(exceeded, spec["reps"]) > spec["level"]:
            return False
    return True


def _wild_rank(differences: np.ndarray, spec: Spec, rng: np.random.Generator) -> int:
    n = differences.shape[1]
    angles = Angles(regressors.modified(differences, spec["k"]))
    observed, weights = -np.log1p(-angles.eigenvalues()), angles.weights()[0]
    for rank in range(n):
        trends = resampling.common_trends(differences, weights, rank)
        if not _wild_rejects(trends, observed[rank], spec, rng):
            return rank
    return n
