"""What a run makes: all of the config, or what its ``only`` names and what that needs.

``missing`` names the downloads that did not arrive. What rests on them is left out.
"""

from collections.abc import Collection
from pathlib import Path

from pipeline.config.validation import NOTEBOOKS, notebook_of
from pipeline.layout import Layout
from pipeline.league import entrants


def _wanted(layout: Layout, name: str) -> bool:
    only = layout.config.get("only")
    return not only or name in only


def runs_league(layout: Layout) -> bool:
    return entrants.held(layout.config) and _wanted(layout, entrants.NAME)


def exhibits(layout: Layout, missing: Collection[str] = ()) -> list[str]:
    """The exhibits that are wanted themselves, or whose notebook is."""
    shown = [name for name in NOTEBOOKS if name != entrants.NAME and _wanted(layout, name)]
    asked = [
        name for name in layout.config["exhibits"] if _wanted(layout, name) or notebook_of(name) in shown
    ]
    return layout.at_hand(asked, missing)


def experiments(layout: Layout, missing: Collection[str] = ()) -> list[str]:
    shown = layout.used("experiments", exhibits(layout))
    asked = [name for name in layout.config["experiments"] if _wanted(layout, name) or name in shown]
    return [name for name in asked if layout.has_data(layout.placebos([name]), missing)]


def ensembles(layout: Layout) -> list[str]:
    return layout.used("ensembles", exhibits(layout))


def analysed(layout: Layout, missing: Collection[str] = ()) -> list[str]:
    """The data sets that get an analysis and a notebook."""
    asked = [name for name in layout.config["datasets"] if _wanted(layout, name)]
    return [name for name in asked if layout.has_data([name], missing)]


def datasets(layout: Layout) -> list[str]:
    """All data sets that the run reads."""
    names = analysed(layout) + layout.behind(exhibits(layout)) + layout.placebos(experiments(layout))
    if runs_league(layout):
        names += entrants.datasets(layout.config)
    return list(dict.fromkeys(names))


def user_files(layout: Layout) -> dict[str, Path]:
    """The user's files that the run reads, by data set."""
    specs = layout.config["datasets"]
    return {name: layout.user_file(name) for name in datasets(layout) if "path" in specs[name]}


def topics(layout: Layout) -> list[str]:
    """The notebooks that every page links to."""
    names = [name for name in NOTEBOOKS if _wanted(layout, name) and layout.shown_in(name)]
    if runs_league(layout):
        names.append(entrants.NAME)
    return names


def notebooks(layout: Layout, missing: Collection[str] = ()) -> list[str]:
    return topics(layout) + analysed(layout, missing)


def files(layout: Layout, missing: Collection[str] = ()) -> list[str]:
    """All that the front page links to."""
    found = []
    for name in experiments(layout, missing):
        found += layout.experiment_files(name)
    for name in analysed(layout, missing):
        found += layout.empirical_tables(name)
    for name in exhibits(layout, missing):
        found += layout.exhibit_files(name)
    if runs_league(layout):
        found += layout.league_files()
    for name in notebooks(layout, missing):
        found += [f"{layout.root}/notebooks/{name}.html", f"{layout.root}/notebooks/{name}.ipynb"]
    if ensembles(layout):
        # The exact table is made again when some exhibit shows the Airy₁ law beside its simulation.
        found.append(f"{layout.root}/airy/convergence.csv")
    return found
