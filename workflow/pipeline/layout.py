"""Which files each output needs. The rules ask here, and so do the scripts that read those files."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from papers import kinds
from papers.catalogue import DOWNLOADS
from pipeline import digests, plan
from pipeline.configuration import NOTEBOOKS, uses
from pipeline.files import read_json

Spec = dict[str, Any]

# Jobs for the exact Airy₁ table at each resolution. A quick run does the standard one only.
AIRY_PARTS = {"standard": 2, "fine": 6}


@dataclass(frozen=True, eq=False)
class Layout:
    config: Spec
    scale: str

    @classmethod
    def load(cls, resolved: str, scale: str) -> "Layout":
        return cls(read_json(resolved), scale)

    @property
    def root(self) -> Path:
        return Path("results", self.scale)

    @cached_property
    def airy_grids(self) -> list[str]:
        """The exact table is regenerated when some exhibit shows the Airy₁ law beside its simulation."""
        return [
            grid for grid in AIRY_PARTS if self.ensembles() and (self.scale == "paper" or grid == "standard")
        ]

    @cache  # noqa: B019 (a layout lives as long as its process)
    def tasks(self, section: str, name: str) -> dict[str, Spec]:
        """The shards of an experiment or an ensemble, by path."""
        if section == "experiments":
            folder, tasks = "shards", plan.shards(self.config, name, self.scale)
        else:
            folder, tasks = "airy/shards", plan.ensemble_shards(self.config, name, self.scale)
        return {f"{self.root}/{folder}/{name}/{digest}.npz": task for digest, task in tasks.items()}

    def task(self, section: str, name: str, path: str) -> Spec:
        if path not in self.tasks(section, name):
            raise ValueError(f"{path} is no longer planned: the code changed during the run. Run again.")
        return self.tasks(section, name)[path]

    def draws(self, experiment: str) -> str:
        return f"{self.root}/experiments/{experiment}/draws.npz"

    def experiment_files(self, experiment: str) -> list[str]:
        return [f"{self.root}/experiments/{experiment}/{file}" for file in ("rates.csv", "plot.png")]

    def airy_parts(self, grid: str) -> list[str]:
        code = digests.of_code("hdcoint.distributions.airy_exact")
        return [f"{self.root}/airy/parts/{code}/{grid}-{part}.npz" for part in range(AIRY_PARTS[grid])]

    def ensembles(self) -> list[str]:
        """Those that some exhibit uses."""
        return list(
            dict.fromkeys(
                name for spec in self.config["exhibits"].values() for name in uses(spec, "ensembles")
            )
        )

    def user_file(self, dataset: str) -> Path:
        return Path(self.config["datasets"][dataset]["path"]).expanduser()

    def template(self, notebook: str) -> Path:
        return digests.ROOT / "notebooks" / f"{notebook if notebook in NOTEBOOKS else 'dataset'}.ipynb"

    def empirical_tables(self, dataset: str) -> list[str]:
        return [f"{self.root}/empirical/{dataset}/{file}" for file in ("tests.csv", "vectors.csv")]

    def panel(self, dataset: str) -> str:
        return f"{self.root}/empirical/{dataset}/panel.parquet"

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
        return [self.record(exhibit).removesuffix(".json") + suffix for suffix in (*suffixes, ".json")]

    def exhibit_inputs(self, exhibit: str) -> list[str]:
        spec = self.config["exhibits"][exhibit]
        return [
            *map(self.draws, uses(spec, "experiments")),
            *map(self.panel, uses(spec, "datasets")),
            *(path for name in uses(spec, "ensembles") for path in self.tasks("ensembles", name)),
            *(map(self.analysis, spec["datasets"]) if spec["kind"] == "statistics" else ()),
            *([self.panic(exhibit)] if spec["kind"] == "panic" else ()),
        ]

    def sources(self, datasets: Collection[str]) -> list[str]:
        """The downloads behind some data sets."""
        return [
            name
            for name in DOWNLOADS
            if any(self.config["datasets"][d].get("source") == name for d in datasets)
        ]

    def datasets(self, missing: Collection[str]) -> list[str]:
        """The data sets that can run when the ``missing`` downloads are absent."""
        return [name for name, spec in self.config["datasets"].items() if spec.get("source") not in missing]

    def exhibits(self, missing: Collection[str] = (), notebook: str | None = None) -> list[str]:
        available = set(self.datasets(missing))
        return [
            name
            for name, spec in self.config["exhibits"].items()
            if available.issuperset(uses(spec, "datasets")) and notebook in (None, name.partition("_")[0])
        ]

    def notebooks(self, missing: Collection[str]) -> list[str]:
        return [*(name for name in NOTEBOOKS if self.exhibits(notebook=name)), *self.datasets(missing)]

    def everything(self, missing: Collection[str]) -> list[str]:
        """All that the front page links to."""
        return [
            *(file for name in self.config["experiments"] for file in self.experiment_files(name)),
            *(file for name in self.datasets(missing) for file in self.empirical_tables(name)),
            *(file for name in self.exhibits(missing) for file in self.exhibit_files(name)),
            *([f"{self.root}/airy/convergence.csv"] if self.airy_grids else []),
        ]
