"""Where each result lies, and which files each needs. The rules ask here, and so do the jobs that read those files."""

import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from exhibits import kinds
from hdcoint.experiments import Spec
from hdcoint.experiments.spec import design
from hdcoint.experiments.spec.design import Experiment
from papers.catalogue import DOWNLOADS
from pipeline.cache import digests
from pipeline.config import layers, overrides
from pipeline.config.exhibit_checks import uses
from pipeline.config.validation import NOTEBOOKS, notebook_of
from pipeline.files import read_json
from pipeline.league import entrants
from pipeline.simulation import plan

if TYPE_CHECKING:
    import pandas as pd

# The number of jobs for the exact Airy₁ table at each resolution. A quick run does the standard one only.
AIRY_PARTS = {"standard": 2, "fine": 6}
EXPERIMENT_TEMPLATE = digests.ROOT / "notebooks/experiment.ipynb"
# These are written with the front page, index.html.
FRONT_FILES = ("scorecard.csv", "scorecard_reasons.csv", "provenance.json", "timing.csv")
# The front page links to these files of every experiment.
EXPERIMENT_FILES = ("rates.csv", "summary.csv", "plot.png")
# It links to these too, for an experiment that has a notebook of its own.
OWN_FILES = (
    "notebook.html",
    "notebook.ipynb",
    "differences.csv",
    "failures.csv",
    "timing.csv",
    "draws.parquet",
    "table.tex",
    "config.yaml",
    "pvalues.png",
    "size_power.png",
)
# This file varies from run to run, so nothing waits for it.
TIMES = "timing.csv"
# A notebook of the user's that needs an experiment waits for these.
NEEDED_FILES = [
    file for file in (*EXPERIMENT_FILES, *OWN_FILES) if file != TIMES and not file.startswith("notebook")
]
# A data set's tables, each with what it holds.
EMPIRICAL_TABLES = {
    "tests": "the published test",
    "vectors": "the relations of select_rank",
    "pairs": "our pairs",
    "relations": "our relations",
}
LEAGUE_FILES = (
    "tables/league.csv",
    "league/record.json",
    "league/differences.csv",
    "league/failures.csv",
    "league/timing.csv",
)


@dataclass(frozen=True, eq=False)
class Layout:
    """A config at one scale. Where a method takes ``missing``, that names the downloads that did not arrive."""

    config: Spec
    scale: str
    base: str = ""  # the prefix of the workflow, where it is a module of another

    @property
    def root(self) -> Path:
        return Path(self.base, "results", self.scale)

    def front_files(self) -> list[str]:
        return [f"{self.root}/{name}" for name in ("index.html", *FRONT_FILES)]

    # Data sets.

    def sources(self, datasets: Collection[str]) -> list[str]:
        """The downloads behind some data sets."""
        named = {self.config["datasets"][dataset].get("source") for dataset in datasets}
        return [source for source in DOWNLOADS if source in named]

    def has_data(self, datasets: Collection[str], missing: Collection[str]) -> bool:
        return set(self.sources(datasets)).isdisjoint(missing)

    def receipt(self, source: str) -> str:
        """The file that says whether a download arrived."""
        return str(Path(self.base, f"data/raw/receipts/{source}.json"))

    def user_file(self, dataset: str) -> Path:
        return Path(self.config["datasets"][dataset]["path"]).expanduser()

    def panel(self, dataset: str) -> str:
        return f"{self.root}/empirical/{dataset}/panel.parquet"

    def panel_checksum(self, dataset: str) -> str:
        """The file that has a digest of the panel's numbers alone."""
        return f"{self.root}/empirical/{dataset}/panel.sha256"

    def levels(self, dataset: str) -> "pd.DataFrame":
        import pandas as pd  # It is slow to load, and most jobs never need it.

        return pd.read_parquet(self.panel(dataset))

    def reader(self, dataset: str) -> str:
        """A Python expression for the data set's levels, for the line that replays a failed draw."""
        return f"__import__('pandas').read_parquet({self.panel(dataset)!r})"

    def analysis(self, dataset: str) -> str:
        return f"{self.root}/empirical/{dataset}/analysis.json"

    def empirical_tables(self, dataset: str) -> list[str]:
        return [f"{self.root}/empirical/{dataset}/{name}.csv" for name in EMPIRICAL_TABLES]

    # Experiments and the league.

    @cache  # noqa: B019 (a layout lives as long as its process)
    def experiment(self, name: str) -> Experiment:
        """An experiment of the config, or that of a method in the league, with as many draws as this scale makes."""
        if name not in self.config["experiments"]:
            return entrants.experiment(self.config, name, self.scale, self.levels)
        whole = design.experiment(name, self.config["experiments"][name], self.levels, check=False)
        return replace(whole, reps=plan.replications(whole, self.scale))

    def placebos(self, experiments: Iterable[str]) -> list[str]:
        """The data sets of which some experiments draw placebos."""
        return [dataset for name in experiments for dataset in self.experiment(name).datasets]

    def draws(self, experiment: str) -> str:
        return f"{self.root}/experiments/{experiment}/draws.npz"

    def shown_experiments(self) -> list[str]:
        """The experiments that a paper's notebook shows. Each of the others has a notebook of its own."""
        return self.used("experiments", self.placed_exhibits())

    def experiment_files(self, experiment: str) -> list[str]:
        files = list(EXPERIMENT_FILES)
        if experiment not in self.shown_experiments():
            files += OWN_FILES
        return [f"{self.root}/experiments/{experiment}/{file}" for file in files]

    def league_experiments(self, missing: Collection[str]) -> list[str]:
        with_placebos = self.has_data(entrants.datasets(self.config), missing)
        return [
            entrants.name_of(method, with_placebos) for method in entrants.entries(self.config, "methods")
        ]

    def league_files(self) -> list[str]:
        return [f"{self.root}/{file}" for file in LEAGUE_FILES]

    def league_draws(self) -> str:
        return f"{self.root}/league/draws.npz"

    # The limit laws.

    def ensemble_tasks(self, name: str) -> dict[str, Spec]:
        """The shards of an ensemble, by path."""
        tasks = plan.ensemble_shards(self.config, name, self.scale)
        return {f"{self.root}/airy/shards/{name}/{digest}.npz": task for digest, task in tasks.items()}

    def airy_parts(self, grid: str) -> list[str]:
        code = digests.of_code("hdcoint.distributions.airy_exact")
        return [f"{self.root}/airy/parts/{code}/{grid}-{part}.npz" for part in range(AIRY_PARTS[grid])]

    def airy_tables(self) -> dict[str, str]:
        grids = list(AIRY_PARTS) if self.scale == "paper" else ["standard"]
        return {grid: f"{self.root}/airy/{grid}.csv" for grid in grids}

    def johansen_samples(self) -> list[str]:
        from hdcoint.distributions.johansen_surface import THOUSANDS  # It is slow to load.

        return [f"{self.root}/johansen/sample-{n}.npz" for n in THOUSANDS]

    # Exhibits.

    def folder(self, exhibit: str) -> str:
        return "figures" if self.config["exhibits"][exhibit]["kind"] in kinds.FIGURES else "tables"

    def record(self, exhibit: str) -> str:
        """The file with the exhibit's caption and its rows of the scorecard."""
        return f"{self.root}/{self.folder(exhibit)}/{exhibit}.json"

    def exhibit_files(self, exhibit: str) -> list[str]:
        folder = self.folder(exhibit)
        formats = ("pdf", "png", "csv") if folder == "figures" else ("csv", "tex")
        return [f"{self.root}/{folder}/{exhibit}.{suffix}" for suffix in (*formats, "yaml", "json")]

    def panic(self, exhibit: str) -> str:
        return f"{self.root}/panic/{exhibit}.npz"

    def exhibit_inputs(self, exhibit: str) -> list[str]:
        spec = self.config["exhibits"][exhibit]
        files = [self.draws(name) for name in uses(spec, "experiments")]
        files += [self.panel(name) for name in uses(spec, "datasets")]
        for name in uses(spec, "ensembles"):
            files += self.ensemble_tasks(name)
        if spec["kind"] in kinds.READ_ANALYSIS:
            files += [self.analysis(name) for name in spec["datasets"]]
        if spec["kind"] == "panic":
            files.append(self.panic(exhibit))
        return files

    def used(self, section: str, exhibits: Iterable[str]) -> list[str]:
        """The experiments, data sets or ensembles that some exhibits draw on, in the config's order."""
        names = {name for exhibit in exhibits for name in uses(self.config["exhibits"][exhibit], section)}
        return [name for name in self.config[section] if name in names]

    def behind(self, exhibits: Collection[str]) -> list[str]:
        """The data sets that some exhibits need, themselves or as placebos."""
        return self.used("datasets", exhibits) + self.placebos(self.used("experiments", exhibits))

    def at_hand(self, exhibits: Iterable[str], missing: Collection[str]) -> list[str]:
        """The exhibits that can run without the missing downloads."""
        if not missing:  # Finding the data behind an exhibit means building its experiments, which is slow.
            return list(exhibits)
        return [name for name in exhibits if self.has_data(self.behind([name]), missing)]

    def exhibit_config(self, exhibit: str) -> Spec:
        """The part of the config that makes the exhibit."""
        names = {
            "experiments": self.used("experiments", [exhibit]),
            "ensembles": self.used("ensembles", [exhibit]),
            "datasets": self.behind([exhibit]),
            "exhibits": [exhibit],
        }
        part = {"seed": self.config["seed"]}
        for section, used in names.items():
            if used:
                part[section] = {name: self.config[section][name] for name in used}
        return part

    def in_config_file(self, part: Spec) -> bool:
        """Whether config.yaml alone has this part, so that a command needs no --config or --configfile to make it."""
        shipped = _config_file()
        if shipped.get("seed") != part["seed"]:
            return False
        return all(
            shipped.get(section, {}).get(name) == entry
            for section in part.keys() - {"seed"}
            for name, entry in part[section].items()
        )

    # Notebooks.

    def template(self, notebook: str) -> Path:
        name = "dataset" if notebook in self.config["datasets"] else notebook
        return digests.ROOT / f"notebooks/{name}.ipynb"

    def shown_in(self, notebook: str) -> list[str]:
        """The exhibits of a notebook. Those of the league and of a data set have none."""
        if notebook not in NOTEBOOKS or notebook == entrants.NAME or notebook in self.config["datasets"]:
            return []
        return [name for name in self.config["exhibits"] if notebook_of(name) == notebook]

    def placed_exhibits(self) -> list[str]:
        """The exhibits for which a shipped notebook has a place. All others are the user's."""
        shown = [name for notebook in NOTEBOOKS for name in self.shown_in(notebook)]
        return [name for name in shown if f'"{name}"' in _code_of(self.template(notebook_of(name)))]

    def page(self, notebook: str) -> str:
        return f"{self.root}/notebooks/{notebook}.html"

    def notebook_files(self, notebook: str) -> list[str]:
        return [self.page(notebook), f"{self.root}/notebooks/{notebook}.ipynb"]

    def notebook_inputs(self, notebook: str, missing: Collection[str]) -> list[str]:
        if notebook in self.config["datasets"]:
            return [self.analysis(notebook), self.panel(notebook)]
        if notebook == entrants.NAME:
            return self.league_files()
        exhibits = self.at_hand(self.shown_in(notebook), missing)
        files = [file for exhibit in exhibits for file in self.exhibit_files(exhibit)]
        return files + [self.panel(dataset) for dataset in dict.fromkeys(self.behind(exhibits))]

    # The user's own notebooks and targets.

    def own_notebook(self, name: str) -> Path:
        return Path(self.config["notebooks"][name]["path"]).expanduser()

    def target(self, name: str) -> str:
        return str(Path(self.base, self.config["targets"][name].replace("{scale}", self.scale)))

    def needed(self, section: str, notebook: str) -> list[str]:
        """The entries of a section that a notebook of the user's needs. A name may stand in several sections."""
        return [
            name
            for name in self.config["notebooks"][notebook].get("needs", [])
            if name in self.config[section]
        ]

    def needs_league(self, notebook: str) -> bool:
        return entrants.held(self.config) and entrants.NAME in self.config["notebooks"][notebook].get(
            "needs", []
        )

    def behind_own(self, notebook: str) -> list[str]:
        """The data sets without which a notebook of the user's cannot run."""
        datasets = self.needed("datasets", notebook) + self.behind(self.needed("exhibits", notebook))
        return datasets + self.placebos(self.needed("experiments", notebook))

    def own_notebook_inputs(self, notebook: str) -> list[str]:
        files = []
        for name in self.needed("experiments", notebook):
            files += [f"{self.root}/experiments/{name}/{file}" for file in NEEDED_FILES]
        for name in self.needed("datasets", notebook):
            files += [self.panel(name), self.analysis(name), *self.empirical_tables(name)]
        for name in self.needed("exhibits", notebook):
            files += self.exhibit_files(name)
        if self.needs_league(notebook):
            files += [file for file in self.league_files() if Path(file).name != TIMES]
        return files + [self.target(name) for name in self.needed("targets", notebook)]


@cache
def _config_file() -> Spec:
    """config.yaml with its includes, as plain JSON data."""
    path = digests.ROOT / "config.yaml"
    merged = overrides.merge(layers.of_sources(path) if path.exists() else [])
    merged.pop("own", None)
    return json.loads(json.dumps(merged, default=str))


@cache
def _code_of(template: Path) -> str:
    cells = read_json(template)["cells"]
    return "".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
