"""An experiment's design, in words."""

from collections.abc import Iterable, Iterator
from typing import Any

from hdcoint.experiments import Spec
from hdcoint.experiments.design import Experiment
from hdcoint.experiments.engine import in_words
from hdcoint.experiments.outcomes import LAWS
from hdcoint.inference.results import percent

# A grid can make hundreds of processes.
MOST_PROCESSES = 12
VOLATILITIES = {
    "break": "volatility multiplied by {ratio} after a share {at} of the sample",
    "garch": "GARCH volatility with α = {alpha} and β = {beta}, {scope}",
    "stochastic": "stochastic volatility, whose logarithm has persistence {persistence} and standard deviation {std}, {scope}",
}


def design(experiment: Experiment, spec: Spec, seed: int) -> dict[str, list[str]]:
    """Sentences, under their headings."""
    points = [test.point for _, test in experiment.tests]
    values = {axis: dict.fromkeys(str(point[axis]) for point in points) for axis in points[0]}
    processes: dict[str, Spec] = {}
    for cell in experiment.cells:
        processes.setdefault(process(cell.process.spec), cell.key)
    described = [
        f"At {where}: {text}." if len(processes) > 1 else f"The series are {text}."
        for text, key in processes.items()
        for where in [in_words({axis: key[axis] for axis in key if axis not in ("N", "T", "T/N")} or key)]
    ]
    if len(described) > MOST_PROCESSES:
        described[MOST_PROCESSES:] = [
            f"The other {len(described) - MOST_PROCESSES} follow the grid in the same way."
        ]
    tests = []
    for written, (_, test) in zip(spec["tests"], experiment.tests, strict=False):
        options = {
            key: value for key, value in written.items() if key not in ("method", "label", "level", "options")
        }
        options = {
            key: value
            for key, value in (options | written.get("options", {})).items()
            if f"test.{key}" not in values
        }
        name = f" {options.pop('function')}" if "function" in options else ""
        level = "" if "test.level" in values else f", at the {percent(test.level)} level"
        tests.append(f"“{test.label}” is {test.title}{name}{_with(options)}{level}.")
    return {
        "The grid": [
            *(f"{axis} is {_listed(shown, 'or')}." for axis, shown in values.items()),
            f"Each cell has {experiment.reps:,} draws, from seed {seed}. A draw has N series and T differences.",
        ],
        "The process": described,
        "The tests": [*tests, *["All tests of a cell see the same draws."] * (len(tests) > 1)],
    }


def _listed(items: Iterable[str], word: str = "and") -> str:
    *others, last = items
    return f"{', '.join(others)} {word} {last}" if others else last


def _with(options: Spec) -> str:
    return f", with {in_words(options)}" if options else ""


def _numbers(value: Any) -> str:
    if isinstance(value, dict):
        return f"from {value['from']} to {value['to']}"
    return _listed(map(str, value)) if isinstance(value, list) else str(value)


def _matrix(spec: Any) -> str:
    if not isinstance(spec, dict):
        return f"{spec} I" if spec else "0"
    if "sum" in spec:
        return " plus ".join(map(_matrix, spec["sum"]))
    if "entries" in spec:
        return _listed(f"{value} at ({row}, {column})" for row, column, value in spec["entries"])
    rank = f" for the first {spec['rank']} series" if spec.get("rank", "all") != "all" else ""
    match spec["family"]:
        case "diagonal":
            return f"a diagonal of {_numbers(spec['value'])}{rank}"
        case "autoregressive":
            single = "rank" not in spec and not isinstance(spec["rho"], list | dict)
            return f"a diagonal of ρ − 1{' for the first series' if single else rank}, where ρ is {_numbers(spec['rho'])}"
        case "pair":
            return f"a pull of the first series towards the second, whose spread has ρ = {spec['rho']}"
        case "random_dense":
            return f"a random matrix with entries of variance {spec['radius']}²/N"
        case "column":
            return f"{_numbers(spec['value'])} in column {spec.get('column', 1)}"
        case "random_symmetric":
            return f"−{spec['lambda']} vv′ for a random unit vector v"
        case _:
            return "uv′ for random unit vectors"


def _features(spec: Spec) -> Iterator[str]:
    if "pi" in spec:
        yield f"Π = {_matrix(spec['pi'])}"
    for key, symbol in (("gamma", "Γ"), ("ma", "the moving-average coefficient Θ")):
        for lag, matrix in enumerate(spec.get(key, []), start=1):
            yield f"{symbol}{''.join(chr(0x2080 + int(digit)) for digit in str(lag))} = {_matrix(matrix)}"
    errors = spec.get("errors", {})
    degrees = f"({errors['df']})" if "df" in errors else ""
    yield f"{LAWS[errors.get('law', 'gaussian')]}{degrees} shocks"
    if covariance := spec.get("covariance"):
        yield (
            f"covariances of {_matrix(covariance)}"
            if "entries" in covariance
            else f"correlations of {covariance['rho']}"
            + " to the power |i − j|" * (covariance["family"] == "toeplitz")
        )
    if factors := spec.get("factors"):
        count, rho, std = factors["count"], factors.get("rho", 0), factors.get("std", 1)
        yield f"{count} AR(1) factor{'s' * (count != 1)} in the errors, with coefficient {rho} and standard deviation {std}"
    if volatility := spec.get("volatility"):
        scope = "common to all series" if volatility.get("common", True) else "for each series apart"
        yield VOLATILITIES[volatility["model"]].format(**{"at": 0.5, "scope": scope} | volatility)
    if "drift" in spec:
        yield f"a drift of {_numbers(spec['drift'])}"
    if isinstance(x0 := spec.get("x0"), dict):
        yield f"random initial levels with standard deviation {x0['std']}"
    elif x0:
        yield f"initial levels of {_numbers(x0)}"
    if spec.get("average", 1) > 1:
        yield f"each level the mean of {spec['average']} steps"
    if spec.get("mix"):
        yield "the series mixed by a random matrix"
    if seasonal := spec.get("seasonal"):
        yield f"a seasonal pattern of {seasonal['period']} dates, with standard deviation {seasonal['std']}"
    if outliers := spec.get("outliers"):
        yield f"outliers of standard deviation {outliers['std']} in a share {outliers['share']} of the levels"


def process(spec: Spec) -> str:
    if "placebo" in spec:
        return (
            f"placebos of {spec['placebo']}, whose differences get random signs by series and block of dates"
        )
    if "function" in spec:
        return f"drawn by your own function {spec['function']}{_with(spec.get('options', {}))}"
    kind = (
        "integrated" if spec.keys() & {"ma", "factors", "average", "seasonal", "outliers"} else "random walks"
    )
    if spec.keys() & {"pi", "gamma"}:
        kind = f"an error-correction model of order {len(spec.get('gamma', [])) + 1}"
    return f"{kind}, with {'; '.join(_features(spec))}"
