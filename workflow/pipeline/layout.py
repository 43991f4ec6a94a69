"""Which files each output needs. The rules ask here, and so do the jobs that read those files."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from exhibits import kinds
from hdcoint.experiments import Spec
from hdcoint.experiments.spec import design, schema
from hdcoint.experiments.spec.design import Experiment
from papers.catalogue import DOWNLOADS
from pipeline.cache import digests
from pipeline.config.validation import NOTEBOOKS, notebook_of, uses
from pipeline.files import read_json, write_json
from pipeline.league import entrants
from pipeline.simulation import own_code, plan

if TYPE_CHECKING:
    import pandas as pd

Task = TypeVar("Task")

# Jobs for the exact Airy₁ table at each resolution. A quick run does the standard one only.
AIRY_PARTS = {"standard": 2, "fine": 6}
EXPERIMENT_TEMPLATE = digests.ROOT / "notebooks/experiment.ipynb"
# Written with the front page, index.html.
FRONT_FILES = ("scorecard.csv", "scorecard_reasons.csv", "provenance.json", "timing.csv")
# What only an experiment with a notebook of its own lists.
OWN_FILES = (
    "notebook.html",
    "notebook.ipynb",
    "differences.csv",
    "failures.csv",
    "timing.csv",
    "draws.parquet",
    "table.tex",
    "pvalues.png",
    "size_power.png",
)
LEAGUE_FILES = (
    "tables/league.csv",
    "league/record.json",
    "league/differences.csv",
    "league/failures.csv",
    "league/timing.csv",
)


@dataclass(frozen=True, eq=False)
class Layout:
    config: Spec
    scale: str
    base: str = ""  # the prefix of a module

    @property
    def root(self) -> Path:
        return Path(self.base, "results", self.scale)

    def receipt(self, source: str) -> str:
        """The file that says whether a download arrived."""
        return str(Path(self.base, f"data/raw/receipts/{source}.json"))

    @cache  # noqa: B019 (a layout lives as long as its process)
    def experiment(self, name: str) -> Experiment:
        """With as many draws as this scale makes."""
        if name not in self.config["experiments"]:
            return entrants.experiment(self.config, name, self.scale, self.levels)
        whole = design.experiment(name, self.config["experiments"][name], self.levels, check=False)
        return replace(whole, reps=plan.replications(whole, self.scale))

    def timing(self, name: str) -> str | None:
        """The file that says how long the user's functions take, if the experiment has any."""
        experiment = self.experiment(name)
        # A quick league has so few draws that timing them would double its cost.
        if not own_code.files(experiment) or (self.scale == "quick" and experiment.name != name):
            return None
        digest = digests.of_data(plan.code(experiment), [cell.settings() for cell in experiment.cells])
        return f"{self.root}/timings/{name}/{digest}.json"

    @cache  # noqa: B019
    def tasks(self, name: str) -> dict[str, plan.Task]:
        """The shards of an experiment, by path. Its timing and its placebos' panels must exist by now."""
        if (path := self.timing(name)) and not Path(path).exists():
            raise ValueError(f"The code of {name} changed during the run. Run again.")
        timed = read_json(path) if path else ()
        experiment, seed, budget = self.experiment(name), self.config["seed"], self.config["shard_seconds"]
        tasks = plan.shards(experiment, seed, budget, timed, self._data(name), self._finished(name)[1])
        return {f"{self.root}/shards/{name}/{digest}.npz": task for digest, task in tasks.items()}

    def _data(self, name: str) -> str:
        return "".join(
            Path(self.panel_checksum(each)).read_text("ascii") for each in self.experiment(name).datasets
        )

    def _finished(self, name: str) -> tuple[Path, list[int]]:
        """The file that lists the numbers of draws at which runs of these same cells have ended, and that list."""
        experiment, config = self.experiment(name), self.config
        cells = [cell.settings() for cell in experiment.cells]
        digest = digests.of_data(
            plan.code(experiment), cells, self._data(name), config["seed"], config["shard_seconds"]
        )
        path = self.root / f"timings/{name}/reps-{digest}.json"
        return path, read_json(path) if path.exists() else []

    def note_finished(self, name: str) -> None:
        """This leaves the plan for the present ``reps`` as it is, so other jobs may read it meanwhile."""
        path, ends = self._finished(name)
        if (reps := self.experiment(name).reps) > max(ends, default=0):
            write_json(path, [*ends, reps])

    def league_experiments(self, missing: Collection[str]) -> list[str]:
        placebos = not set(self.sources(entrants.datasets(self.config))) & set(missing)
        return [entrants.name_of(method, placebos) for method in entrants.entries(self.config, "methods")]

    def league_files(self) -> list[str]:
        return [f"{self.root}/{file}" for file in LEAGUE_FILES if self.runs_league()]

    def league_draws(self) -> str:
        return f"{self.root}/league/draws.npz"

    def ensemble_tasks(self, name: str) -> dict[str, Spec]:
        tasks = plan.ensemble_shards(self.config, name, self.scale)
        return {f"{self.root}/airy/shards/{name}/{digest}.npz": task for digest, task in tasks.items()}

    def draws(self, experiment: str) -> str:
        return f"{self.root}/experiments/{experiment}/draws.npz"

    def shown_experiments(self) -> list[str]:
        """Those that a paper's notebook shows. Each of the others has a notebook of its own."""
        return self.used("experiments", (name for notebook in NOTEBOOKS for name in self.shown_in(notebook)))

    def experiment_files(self, experiment: str) -> list[str]:
        files = (
            "rates.csv",
            "summary.csv",
            "plot.png",
            *(() if experiment in self.shown_experiments() else OWN_FILES),
        )
        return [f"{self.root}/experiments/{experiment}/{file}" for file in files]

    def airy_parts(self, grid: str) -> list[str]:
        code = digests.of_code("hdcoint.distributions.airy_exact")
        return [f"{self.root}/airy/parts/{code}/{grid}-{part}.npz" for part in range(AIRY_PARTS[grid])]

    def airy_tables(self) -> dict[str, str]:
        grids = AIRY_PARTS if self.scale == "paper" else ["standard"]
        return {grid: f"{self.root}/airy/{grid}.csv" for grid in grids}

    def johansen_samples(self) -> list[str]:
        from hdcoint.distributions.johansen_surface import THOUSANDS  # slow to load

        return [f"{self.root}/johansen/sample-{n}.npz" for n in THOUSANDS]

    def user_file(self, dataset: str) -> Path:
        return Path(self.config["datasets"][dataset]["path"]).expanduser()

    def template(self, notebook: str) -> Path:
        name = "dataset" if notebook in self.config["datasets"] else notebook
        return digests.ROOT / f"notebooks/{name}.ipynb"

    def empirical_tables(self, dataset: str) -> list[str]:
        return [
            f"{self.root}/empirical/{dataset}/{file}" for file in ("tests.csv", "vectors.csv", "pairs.csv")
        ]

    def panel(self, dataset: str) -> str:
        return f"{self.root}/empirical/{dataset}/panel.parquet"

    def panel_checksum(self, dataset: str) -> str:
        """The file that has a digest of the panel's numbers alone."""
        return f"{self.root}/empirical/{dataset}/panel.sha256"

    def levels(self, dataset: str) -> "pd.DataFrame":
        import pandas as pd  # slow to load, and most jobs never need it

        return pd.read_parquet(self.panel(dataset))

    def reader(self, dataset: str) -> str:
        """Python that gives its levels."""
        return f"__import__('pandas').read_parquet({self.panel(dataset)!r})"

    def test_options(self, dataset: str) -> Spec:
        """What all tests of a data set share."""
        spec = self.config["datasets"][dataset]
        reps = plan.lowered(spec.get("reps", 999), self.scale, plan.QUICK_BOOTSTRAP)
        return {"level": spec.get("level", 0.05), "reps": reps, "seed": self.config["seed"]}

    def analysis(self, dataset: str) -> str:
        return f"{self.root}/empirical/{dataset}/analysis.json"

    def panic(self, exhibit: str) -> str:
        return f"{self.root}/panic/{exhibit}.npz"

    def record(self, exhibit: str) -> str:
        """The exhibit's caption and scorecard rows."""
        return f"{self.root}/{self.folder(exhibit)}/{exhibit}.json"

    def folder(self, exhibit: str) -> str:
        return "figures" if self.config["exhibits"][exhibit]["kind"] in kinds.FIGURES else "tables"

    def exhibit_files(self, exhibit: str) -> list[str]:
        suffixes = (".pdf", ".png") if self.folder(exhibit) == "figures" else (".csv", ".tex")
        return [
            self.record(exhibit).removesuffix(".json") + suffix for suffix in (*suffixes, ".yaml", ".json")
        ]

    def exhibit_config(self, exhibit: str) -> Spec:
        """The part of the config that makes it."""
        names = {section: self.used(section, [exhibit]) for section in ("experiments", "ensembles")}
        names |= {"datasets": self.behind([exhibit]), "exhibits": [exhibit]}
        parts = {
            section: {name: self.config[section][name] for name in used}
            for section, used in names.items()
            if used
        }
        return {"seed": self.config["seed"]} | parts

    def in_config_file(self, part: Spec) -> bool:
        """Whether config.yaml alone says this, so that a command needs no --config or --configfile."""
        shipped = schema.load(digests.ROOT / "config.yaml")
        entries = [
            (shipped.get(section, {}).get(name), entry)
            for section in part
            if section != "seed"
            for name, entry in part[section].items()
        ]
        return shipped.get("seed") == part["seed"] and all(a == b for a, b in entries)

    def exhibit_inputs(self, exhibit: str) -> list[str]:
        spec = self.config["exhibits"][exhibit]
        return [
            *map(self.draws, uses(spec, "experiments")),
            *map(self.panel, uses(spec, "datasets")),
            *(path for name in uses(spec, "ensembles") for path in self.ensemble_tasks(name)),
            *(map(self.analysis, spec["datasets"]) if spec["kind"] in kinds.READ_ANALYSIS else ()),
            *([self.panic(exhibit)] if spec["kind"] == "panic" else ()),
        ]

    def sources(self, datasets: Collection[str]) -> list[str]:
        """The downloads behind some data sets."""
        return [
            name
            for name in DOWNLOADS
            if any(self.config["datasets"][d].get("source") == name for d in datasets)
        ]

    def front_files(self) -> list[str]:
        return [f"{self.root}/{name}" for name in ("index.html", *FRONT_FILES)]

    def used(self, section: str, exhibits: Iterable[str]) -> list[str]:
        """The experiments, data sets or ensembles that some exhibits draw on."""
        names = {name for exhibit in exhibits for name in uses(self.config["exhibits"][exhibit], section)}
        return [name for name in self.config[section] if name in names]

    def behind(self, exhibits: Iterable[str]) -> list[str]:
        """The data sets that some exhibits need, themselves or as placebos."""
        exhibits = list(exhibits)
        return [*self.used("datasets", exhibits), *self.placebos(self.used("experiments", exhibits))]

    def placebos(self, experiments: Iterable[str]) -> list[str]:
        return [dataset for name in experiments for dataset in self.experiment(name).datasets]

    def at_hand(self, exhibits: Iterable[str], missing: Collection[str]) -> list[str]:
        """The exhibits that can run when the ``missing`` downloads are absent."""
        return [name for name in exhibits if not set(self.sources(self.behind([name]))) & set(missing)]

    def shown_in(self, notebook: str) -> list[str]:
        shows = notebook in NOTEBOOKS and notebook not in (*self.config["datasets"], entrants.NAME)
        return [name for name in self.config["exhibits"] if shows and notebook_of(name) == notebook]

    # What a run makes: all of the config, or what its ``only`` names and what that needs.

    def wanted(self, *names: str) -> bool:
        return not self.config.get("only") or any(name in self.config["only"] for name in names)

    def runs_league(self) -> bool:
        return entrants.held(self.config) and self.wanted(entrants.NAME)

    def exhibits(self, missing: Collection[str] = ()) -> list[str]:
        def asked(name: str) -> bool:
            return self.wanted(name, *({notebook_of(name)} & set(NOTEBOOKS) - {entrants.NAME}))

        return self.at_hand(filter(asked, self.config["exhibits"]), missing)

    def experiments(self, missing: Collection[str]) -> list[str]:
        shown = self.used("experiments", self.exhibits())
        asked = (name for name in self.config["experiments"] if self.wanted(name) or name in shown)
        return [name for name in asked if not set(self.sources(self.placebos([name]))) & set(missing)]

    def ensembles(self) -> list[str]:
        return self.used("ensembles", self.exhibits())

    def datasets(self, missing: Collection[str]) -> list[str]:
        """Those that get their own analysis."""
        specs = self.config["datasets"]
        return [
            name for name, spec in specs.items() if self.wanted(name) and spec.get("source") not in missing
        ]

    def data(self) -> list[str]:
        """All data sets that the run reads."""
        placebos = [
            *self.placebos(self.experiments(())),
            *(entrants.datasets(self.config) if self.runs_league() else ()),
        ]
        return list(dict.fromkeys([*self.datasets(()), *self.behind(self.exhibits()), *placebos]))

    def user_files(self) -> dict[str, Path]:
        return {name: self.user_file(name) for name in self.data() if "path" in self.config["datasets"][name]}

    def topics(self) -> list[str]:
        """The notebooks that every page links to."""
        shown = [name for name in NOTEBOOKS if self.wanted(name) and self.shown_in(name)]
        return [*shown, entrants.NAME] if self.runs_league() else shown

    def notebooks(self, missing: Collection[str]) -> list[str]:
        return [*self.topics(), *self.datasets(missing)]

    def notebook_inputs(self, notebook: str, missing: Collection[str]) -> list[str]:
        if notebook in self.config["datasets"]:
            return [self.analysis(notebook), self.panel(notebook)]
        if notebook == entrants.NAME:
            return [f"{self.root}/{file}" for file in LEAGUE_FILES]
        exhibits = self.at_hand(self.shown_in(notebook), missing)
        files = [file for exhibit in exhibits for file in self.exhibit_files(exhibit)]
        return [*files, *map(self.panel, dict.fromkeys(self.behind(exhibits)))]

    def everything(self, missing: Collection[str]) -> list[str]:
        """All that the front page links to."""
        return [
            *(file for name in self.experiments(missing) for file in self.experiment_files(name)),
            *(file for name in self.datasets(missing) for file in self.empirical_tables(name)),
            *(file for name in self.exhibits(missing) for file in self.exhibit_files(name)),
            *self.league_files(),
            *(
                f"{self.root}/notebooks/{name}{end}"
                for name in self.notebooks(missing)
                for end in (".html", ".ipynb")
            ),
            # The exact table is regenerated when some exhibit shows the Airy₁ law beside its simulation.
            *([f"{self.root}/airy/convergence.csv"] if self.ensembles() else []),
        ]


def planned(tasks: dict[str, Task], path: str) -> Task:
    if path not in tasks:
        raise ValueError(f"{path} is no longer planned: the code changed during the run. Run again.")
    return tasks[path]
