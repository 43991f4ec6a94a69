"""Experiments and single panels from Python, without the workflow."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
from tqdm import tqdm

from hdcoint import parallel, words
from hdcoint.experiments import design, outcomes, schema, workers
from hdcoint.inference import arguments


@dataclass(frozen=True, repr=False, eq=False)
class ExperimentResult:
    name: str
    _outcomes: list[outcomes.Outcome]

    @cached_property
    def rates(self) -> pd.DataFrame:
        """The workflow's rates.csv: the grid's columns and T, then test, reps, rejection_rate and se."""
        return outcomes.rates(self._outcomes)

    @cached_property
    def draws(self) -> pd.DataFrame:
        """A row per cell, test and draw: the grid's columns and T, then test, draw, stat, pvalue and reject."""
        return outcomes.draws(self._outcomes)

    def plot(self) -> Any:
        """Draw the rejection rates with their Monte Carlo bands, and return the figure."""
        from matplotlib import pyplot

        from hdcoint import plots, rate_plots

        with plots.style():
            return rate_plots.overview(self._outcomes, self.name, pyplot.figure())

    def __repr__(self) -> str:
        return words.printable(self.rates.to_string(index=False))

    def _repr_html_(self) -> str:
        return self.rates.to_html(index=False)


def run_experiment(
    spec: Mapping[str, Any], name: str = "mine", seed: int = 0, *, progress: bool = True
) -> ExperimentResult:
    """Run a Monte Carlo experiment, with the same draws and checks as the workflow.

    Parameters
    ----------
    spec : dict
        One entry of the config's ``experiments``: ``grid``, ``tests``, ``reps`` and maybe ``process``.
        A ``function`` may be a callable: ``draw(n, t, rng, **options)`` returns t + 1 rows of n
        levels, and ``my_test(levels, rng, **options)`` returns a p-value. A callable runs on
        one core. Name it as ``"file.py:name"`` to use them all.
    name, seed
        The experiment's name and the master seed. The draws depend on both.
    progress : bool
        Show a progress bar on stderr.

    Returns
    -------
    A result with ``rates``, ``draws`` and ``plot()``.

    Examples
    --------
    >>> spec = {"grid": {"N": [10, 20], "T": [200]}, "tests": [{"method": "johansen"}], "reps": 500}
    >>> rates = run_experiment(spec, progress=False).rates
    """
    seed = arguments.count("seed", seed, 0)
    if not isinstance(name, str):
        raise ValueError(f"name must be text, not {name!r}. Pass the seed as seed=….")
    experiment = design.experiment(name, written := schema.as_written(spec))
    with tqdm(
        total=len(experiment.cells) * experiment.reps, desc=name, unit="draw", disable=not progress
    ) as bar:
        arrays = workers.simulate(seed, experiment, written, bar.update)
    return ExperimentResult(name, outcomes.of(experiment, arrays))


@parallel.one_blas_thread()
def simulate_panel(
    n: int, t: int, process: Mapping[str, Any] | None = None, seed: Any = None
) -> pd.DataFrame:
    """Draw one panel of levels.

    Parameters
    ----------
    n, t : int
        The numbers of series and of differences.
    process : dict, optional
        As in an experiment, such as ``{"pi": {"family": "autoregressive", "rho": 0.5}}``.
        The default is independent Gaussian random walks.
    seed : int or Generator, optional

    Returns
    -------
    A DataFrame with t + 1 rows, and the columns X1 … Xn.
    """
    n, t, rng = arguments.count("n", n), arguments.count("t", t), arguments.generator(seed)
    source = design.source({} if process is None else schema.as_written(process), n, t)
    return pd.DataFrame(source.draw(1, rng).levels[0], columns=[f"X{i}" for i in range(1, n + 1)])
