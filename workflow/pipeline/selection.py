"""What a run makes: all of the config, or what its ``only`` names and what that needs.

``missing`` names the downloads that did not arrive. What rests on them is left out.
"""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from pipeline.config.validation import NOTEBOOKS, notebook_of
from pipeline.layout import Layout
from pipeline.league import entrants


@dataclass(frozen=True)
class Contents:
    """Some of the config's results, by name and in its order."""

    experiments: list[str]
    analysed: list[str]  # the data sets that get an analysis and a notebook
    exhibits: list[str]
    topics: list[str]  # the notebooks of the papers, of the league and of other topics
    own_notebooks: list[str]
    targets: list[str]
    airy_check: bool  # whether the exact Airy₁ table is made again, and compared with the shipped one

    @property
    def has_league(self) -> bool:
        return entrants.NAME in self.topics

    @property
    def notebooks(self) -> list[str]:
        return self.topics + self.analysed + self.own_notebooks


def of_run(layout: Layout, missing: Collection[str] = ()) -> Contents:
    return _selected(layout, layout.config.get("only"), missing)


def of_config(layout: Layout) -> Contents:
    """All that the config describes."""
    return _selected(layout, None, ())


def _selected(layout: Layout, only: list[str] | None, missing: Collection[str]) -> Contents:
    config = layout.config
    needs = [config["notebooks"][name].get("needs", []) for name in only or () if name in config["notebooks"]]
    named = set(only or ()).union(*needs)

    def wanted(names: Collection[str]) -> list[str]:
        return [name for name in names if not only or name in named]

    topics = [name for name in wanted(NOTEBOOKS) if layout.shown_in(name)]
    shown = [name for name in wanted(NOTEBOOKS) if name != entrants.NAME]
    exhibits = [name for name in config["exhibits"] if wanted([name]) or notebook_of(name) in shown]
    behind_exhibits = layout.used("experiments", exhibits)
    experiments = [name for name in config["experiments"] if wanted([name]) or name in behind_exhibits]
    if missing:  # Finding an experiment's placebos means building it, which is slow.
        experiments = [name for name in experiments if layout.has_data(layout.placebos([name]), missing)]
    if entrants.held(config):
        topics += wanted([entrants.NAME])
    with_notebooks = [
        name for name, entry in config["datasets"].items() if entry.get("notebook", True) or name in named
    ]
    return Contents(
        experiments=experiments,
        analysed=[name for name in wanted(with_notebooks) if layout.has_data([name], missing)],
        exhibits=layout.at_hand(exhibits, missing),
        topics=topics,
        own_notebooks=[
            name for name in wanted(config["notebooks"]) if layout.has_data(layout.behind_own(name), missing)
        ],
        targets=wanted(config["targets"]),
        # The exact table is made again when some exhibit shows the Airy₁ law beside its simulation.
        airy_check=bool(layout.used("ensembles", exhibits)),
    )


def datasets(layout: Layout, contents: Contents | None = None) -> list[str]:
    """All data sets behind these contents, which by default are the run's."""
    contents = contents or of_run(layout)
    names = contents.analysed + layout.behind(contents.exhibits) + layout.placebos(contents.experiments)
    if contents.has_league:
        names += entrants.datasets(layout.config)
    return list(dict.fromkeys(names))


def user_files(layout: Layout, contents: Contents | None = None) -> dict[str, Path]:
    """The user's files among those data sets, by name."""
    specs = layout.config["datasets"]
    return {name: layout.user_file(name) for name in datasets(layout, contents) if "path" in specs[name]}


def files(layout: Layout, contents: Contents) -> list[str]:
    """The files of these contents that our rules make, and that the front page links to."""
    found = []
    for name in contents.experiments:
        found += layout.experiment_files(name)
    for name in contents.analysed:
        found += layout.empirical_tables(name)
    for name in contents.exhibits:
        found += layout.exhibit_files(name)
    if contents.has_league:
        found += layout.league_files()
    for name in contents.notebooks:
        found += layout.notebook_files(name)
    if contents.airy_check:
        found.append(f"{layout.root}/airy/convergence.csv")
    return found
