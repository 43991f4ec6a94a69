"""Experiments and single panels from Python, without the workflow."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
from tqdm import tqdm

from hdcoint.experiments import Spec, workers
from hdcoint.experiments.spec import design, schema
from hdcoint.experiments.summary import failures, outcomes, tables
from hdcoint.inference import arguments
from hdcoint.runtime import parallel
from hdcoint.runtime.console import printable
from hdcoint.text import unknown


@dataclass(frozen=True, repr=False, eq=False)
class ExperimentResult:
    name: str
    _seed: int
    _spec: Spec
    _outcomes: list[outcomes.Outcome]

    @cached_property
    def rates(self) -> pd.DataFrame:
        """The workflow's rates.csv: the grid's columns and T, then test, reps, rejection_rate and se."""
        return tables.rates(self._outcomes)

    @cached_property
    def summary(self) -> pd.DataFrame:
        """Every measure with its Monte Carlo error: the grid's columns and T, then test, measure, value and se."""
        return tables.summary(self._outcomes)

    @cached_property
    def differences(self) -> pd.DataFrame:
        """The measures of the test in ``test`` less those of the test in ``less``, with paired errors."""
        return tables.differences(self._outcomes)

    @cached_property
    def draws(self) -> pd.DataFrame:
        """A row per cell, test and draw: the grid's columns and T, then test, draw, stat, pvalue, reject and the rest."""
        return tables.draws(self._outcomes)

    @cached_property
    def failures(self) -> pd.DataFrame:
        """The first few draws that raised, each with its error and a line of Python that replays it."""
        return failures.table(self._outcomes, self.name, self._seed, self._spec)

    @cached_property
    def timing(self) -> pd.DataFrame:
        """Each test's seconds a draw. These alone vary from run to run."""
        return tables.timing(self._outcomes)

    def plot(self, kind: str = "rates") -> Any:
        """Draw the ``"rates"``, the null ``"pvalues"`` or the ``"size_power"`` curves, and return the figure.

        For an estimator, ``"rates"`` draws its bias, RMSE and coverage.
        """
        from matplotlib import pyplot

        from hdcoint.experiments.summary import level_plots, overview
        from hdcoint.plots import theme

        kinds = {
            "rates": overview.plot,
            "pvalues": level_plots.pvalues,
            "size_power": level_plots.size_power,
        }
        if kind not in kinds:
            raise ValueError(unknown("kind", kind, kinds))
        with theme.style():
            return kinds[kind](self._outcomes, self.name, pyplot.figure())

    def __repr__(self) -> str:
        return printable(self.rates.to_string(index=False))

    def _repr_html_(self) -> str:
        return self.rates.to_html(index=False)


def run_experiment(
    spec: Mapping[str, Any], name: str = "mine", seed: int = 0, *, progress: bool = True
) -> ExperimentResult:
    """Run a Monte Carlo experiment, with the same draws and checks as the workflow.

    Each cell of the grid draws ``reps`` panels from the process, as `simulate_panel` does, and gives them
    to every test. A rejection rate is a test's size where Π = 0, and its power elsewhere.

    Parameters
    ----------
    spec : dict
        One entry of the config's ``experiments``: ``grid``, ``tests``, ``reps`` and maybe ``process``.
        A ``function`` may be a callable: ``draw(n, t, rng, **options)`` returns t + 1 rows of n
        levels, and ``my_test(levels, rng, **options)`` returns a p-value, a decision or a mapping.
        A callable runs on one core. Name it as ``"file.py:name"`` to use them all.
    name, seed
        The experiment's name and the master seed. The draws depend on both.
    progress : bool
        Show a progress bar on stderr.

    Returns
    -------
    A result with ``rates``, ``summary``, ``differences``, ``draws``, ``failures``, ``timing`` and ``plot()``.

    Examples
    --------
    >>> import hdcoint
    >>> spec = {"grid": {"N": [2, 30], "T": [150]}, "tests": [{"method": "johansen"}], "reps": 200}
    >>> rates = hdcoint.run_experiment(spec, progress=False).rates
    >>> (rates["rejection_rate"] > 0.9).tolist()
    [False, True]

    References
    ----------
    - docs/experiments.md lists the keys of ``spec``.
    - Bykhovskaya and Gorin (2022), Cointegration in large VARs, Annals of Statistics 50, §5, for
      experiments of this kind.
    """
    seed = arguments.count("seed", seed, 0)
    if not isinstance(name, str):
        raise ValueError(f"name must be text, not {name!r}. Pass the seed as seed=….")
    written = schema.as_written(spec)
    experiment = design.experiment(name, written)
    total = len(experiment.cells) * experiment.reps
    with tqdm(total=total, desc=name, unit="draw", disable=not progress) as bar:
        arrays = workers.simulate(seed, experiment, written, bar.update)
    return ExperimentResult(name, seed, written, outcomes.of(experiment, arrays))


@parallel.one_blas_thread()
def simulate_panel(
    n: int, t: int, process: Mapping[str, Any] | None = None, seed: Any = None
) -> pd.DataFrame:
    """Draw one panel of levels.

    The model is ΔX_t = μ + Σ_{i<k} Γᵢ ΔX_{t−i} + Π X_{t−k} + ε_t. The rank of Π is the number of
    cointegrating relations.

    Parameters
    ----------
    n, t : int
        The numbers of series and of differences.
    process : dict, optional
        As in an experiment, such as ``{"pi": {"family": "autoregressive", "rho": 0.5}}``.
        The default is independent Gaussian random walks.
    seed : int or Generator, optional
        The same seed gives the same panel.

    Returns
    -------
    A DataFrame with t + 1 rows, and the columns X1 … Xn.

    Examples
    --------
    >>> import hdcoint
    >>> hdcoint.simulate_panel(3, 100, {"pi": {"family": "pair", "rho": 0.5}}, seed=0).shape
    (101, 3)

    References
    ----------
    - docs/experiments.md lists the keys of ``process``.
    - Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k), Review
      of Economics and Statistics, equation (11).
    """
    n = arguments.count("n", n)
    t = arguments.count("t", t)
    rng = arguments.generator(seed)
    written = {} if process is None else schema.as_written(process)
    panels = design.source(written, n, t).draw(1, rng)
    return pd.DataFrame(panels.levels[0], columns=[f"X{i}" for i in range(1, n + 1)])
