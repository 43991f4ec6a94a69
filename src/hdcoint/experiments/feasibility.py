"""Refuse a cell that cannot be drawn or tested, before any time is spent on it."""

import json
import math
from functools import cache

import numpy as np

from hdcoint.distributions.airy import LARGEST_R
from hdcoint.experiments import design, errors
from hdcoint.experiments.design import Spec
from hdcoint.experiments.engine import REFERENCES
from hdcoint.experiments.process import Process
from hdcoint.inference import arguments, corrections


def check(cell: Spec, tests: list[Spec], reps: int) -> None:
    for test in tests:
        try:
            _check_draws(design.resolve(test, cell), "reps" in test, reps)
            _check_test(design.resolve(test, cell), cell["N"], cell["T"])
        except ValueError as error:
            raise ValueError(f"test {design.label(test)!r}: {error}") from None
    _check_process(json.dumps(cell["process"]), cell["N"])


def least_reps(test: Spec) -> int:
    """A simulated test cannot reject until its pooled reference sample has 1/level draws."""
    return math.ceil(1 / (REFERENCES * test.get("level", 0.05))) if test.get("pvalue") == "simulated" else 1


def _check_draws(test: Spec, has_own_reps: bool, reps: int) -> None:
    if has_own_reps and test["pvalue"] != "wild":
        raise ValueError("Only a wild test has its own reps. Set the experiment's reps instead.")
    if test.get("pvalue") == "wild" and 1 / (test["reps"] + 1) > test["level"]:
        raise ValueError(
            f"With reps = {test['reps']} it could never reject at this level. Raise the test's reps."
        )
    if reps < least_reps(test):
        raise ValueError(
            f"It could never reject at this level. Raise the experiment's reps to {least_reps(test)} or more."
        )


def _check_test(test: Spec, n: int, t: int) -> None:
    if test["method"] == "white_noise":
        arguments.white_noise_dimensions(n, t)
    elif test["method"] == "johansen":
        arguments.johansen_dimensions(n, t, test["k"], test["deterministic"])
        corrections.check(test["correction"], n, t + 1 - test["k"], test["k"], test["deterministic"])
        if test["statistic"] not in corrections.STATISTICS[test["correction"]]:
            raise ValueError(f"The {test['correction']} correction is defined for the trace only.")
    else:
        arguments.dimensions(n, t, test["k"], test.get("r", 1), test.get("finite_sample", False))
    if test["method"] == "bykhovskaya_gorin":
        if test["r"] > LARGEST_R and test["pvalue"] == "asymptotic":
            raise ValueError(f"The Airy₁ law is tabulated up to r = {LARGEST_R}. Set pvalue: simulated.")
        if test["detrend"] and not test["demean"]:
            raise ValueError("demean: false needs detrend: false.")
        if not test["detrend"]:
            arguments.johansen_dimensions(n, t, test["k"], "constant")
            if test["pvalue"] != "asymptotic":
                raise ValueError("detrend: false needs the asymptotic p-value.")


@cache
def _check_process(text: str, n: int) -> None:
    spec = json.loads(text)
    process, rng = Process(spec, n, 1), np.random.default_rng(0)
    # Repeated unit roots come out of LAPACK a little above 1.
    root = max(process.dynamics(rng).largest_root() for _ in range(5 if process.random else 1))
    if root > 1 + 1e-5:
        raise ValueError(
            f"the process is explosive: it has a root of modulus {root:.4g}. Change pi or gamma."
        )
    if "volatility" in spec:
        errors.volatility(spec["volatility"], np.zeros((1, 1, n)), rng)
