"""The model that a data set asks for with its key ``fit``, as plain data for the record."""

import warnings
from collections.abc import Callable
from typing import Any

import pandas as pd

import hdcoint
from hdcoint.experiments import Spec
from hdcoint.fitting.restrictions import RankConflictError, RestrictionResult
from hdcoint.inference.results import ReliabilityWarning

# The keys of ``fit`` that are options of `fit_vecm`.
OPTIONS = ("rank", "k", "deterministic", "seasons")
# The record leaves these out. They are long, and they would disclose data whose terms forbid that.
LEFT_OUT = ("residuals", "spreads", "common_trends", "gamma")


def record(levels: pd.DataFrame, settings: Spec, counted: int | None) -> Spec:
    """The fit, with the tests that were asked for. ``counted`` is the rank of our verdict, which is the default."""
    asked = {} if settings["fit"] is True else settings["fit"]
    options: Spec = {"rank": counted} | {key: asked[key] for key in OPTIONS if key in asked}
    if options["rank"] is None:
        raise ValueError(
            "Our verdict has no rank for a panel of this size, so give one, as in fit: {rank: 2}."
        )

    def outcome(test: Callable[..., RestrictionResult], hypothesis: Any) -> Spec:
        try:
            return test(hypothesis, settings["reps"], settings["seed"]).to_dict()
        except RankConflictError as error:
            if "rank" in asked:
                raise
            # The data chose this rank, so the config is not at fault.
            return {"refused": str(error)}

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ReliabilityWarning)  # The record keeps them.
        fit = hdcoint.fit_vecm(levels, **options, level=settings["level"])
        tests = {}
        if "H" in asked:
            tests["H"] = outcome(fit.test_vectors, asked["H"])
        if "exogenous" in asked:
            tests["exogenous"] = outcome(fit.test_exogeneity, asked["exogenous"])

    kept = {key: value for key, value in fit.to_dict().items() if key not in LEFT_OUT}
    return kept | {"asked": asked, "tests": tests, "log": settings["log"]}
