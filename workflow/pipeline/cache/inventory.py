"""Which results are current on disk, so that a partial run takes none of them off the front page.

A stamp speaks only for its own job. A result is current if its stamp is, and if the stamps of all that it was made from are.
"""

from collections.abc import Callable, Collection
from dataclasses import fields
from pathlib import Path

from exhibits import kinds
from pipeline import selection
from pipeline.cache import recipes
from pipeline.cache.fingerprints import Fingerprint
from pipeline.config.exhibit_checks import uses
from pipeline.datasets import availability
from pipeline.layout import Layout
from pipeline.league import entrants
from pipeline.selection import Contents
from pipeline.simulation import schedule


def shown(layout: Layout, missing: Collection[str]) -> Contents:
    """What the front page shows: all that the run makes, and all else of the config that is current."""
    of_run = selection.of_run(layout, missing)
    if not layout.config.get("only"):
        return of_run
    everything = selection.of_config(layout)

    def kept(field: str, is_current: Callable[[Layout, str], bool]) -> list[str]:
        return [
            name
            for name in getattr(everything, field)
            if name in getattr(of_run, field) or is_current(layout, name)
        ]

    return Contents(
        experiments=kept("experiments", _experiment),
        analysed=kept("analysed", _dataset),
        exhibits=kept("exhibits", _exhibit),
        topics=kept("topics", _topic),
        own_notebooks=kept("own_notebooks", _own_notebook),
        targets=kept("targets", _target),
        airy_check=of_run.airy_check or (everything.airy_check and _airy_check(layout)),
    )


def not_run(layout: Layout, contents: Contents) -> dict[str, list[str]]:
    """For each list of the contents, the names that the config has and that it lacks."""
    everything = selection.of_config(layout)
    lists = [field.name for field in fields(Contents) if field.name != "airy_check"]
    return {
        key: [name for name in getattr(everything, key) if name not in getattr(contents, key)]
        for key in lists
    }


def _is_stamped(layout: Layout, job: str, *names: str) -> bool:
    # Most of a recipe's cost is spared where the job has never run.
    if not Fingerprint(layout.root, "/".join([job, *names])).stamp.exists():
        return False
    return recipes.fingerprint(layout, job, *names).current()


def _exist(files: list[str]) -> bool:
    return all(Path(file).exists() for file in files)


def _panels(layout: Layout, datasets: list[str]) -> bool:
    return all(_is_stamped(layout, "data.panel", name) for name in datasets)


def _analysis(layout: Layout, name: str) -> bool:
    return _panels(layout, [name]) and _is_stamped(layout, "data.analyse", name)


def _dataset(layout: Layout, name: str) -> bool:
    return _analysis(layout, name) and _notebook(layout, "notebooks.notebook", name)


def _notebook(layout: Layout, job: str, name: str) -> bool:
    return _exist(layout.notebook_files(name)) and _is_stamped(layout, job, name)


def _can_be_planned(layout: Layout, experiment: str) -> bool:
    """Whether the files that name an experiment's shards are there. Its recipe has those names."""
    if not _panels(layout, layout.placebos([experiment])):
        return False
    timing = schedule.timing(layout, experiment)
    return timing is None or Path(timing).exists()


def _draws(layout: Layout, name: str) -> bool:
    return (
        _exist([layout.draws(name)])
        and _can_be_planned(layout, name)
        and _is_stamped(layout, "experiments.collect", name)
    )


def _write_up(layout: Layout, name: str) -> bool:
    return _draws(layout, name) and _is_stamped(layout, "write_up.write_up", name)


def _experiment(layout: Layout, name: str) -> bool:
    if name in layout.shown_experiments():
        return _draws(layout, name)
    return (
        _write_up(layout, name)
        and _exist(layout.experiment_files(name))
        and _is_stamped(layout, "notebooks.experiment_notebook", name)
    )


def _exhibit(layout: Layout, name: str) -> bool:
    spec = layout.config["exhibits"][name]
    datasets = uses(spec, "datasets")
    job = "figures.figure" if layout.folder(name) == "figures" else "tables.table"
    return (
        _exist(layout.exhibit_files(name))
        and _panels(layout, datasets)
        and all(_draws(layout, experiment) for experiment in uses(spec, "experiments"))
        and (spec["kind"] not in kinds.READ_ANALYSIS or all(_analysis(layout, each) for each in datasets))
        and (spec["kind"] != "panic" or _is_stamped(layout, "tables.panic", name))
        and _is_stamped(layout, job, name)
    )


def _league(layout: Layout) -> bool:
    if not _exist(layout.league_files()):
        return False
    missing = availability.missing(layout, entrants.datasets(layout.config))
    planned = all(_can_be_planned(layout, name) for name in layout.league_experiments(missing))
    return planned and _is_stamped(layout, "league_table.league")


def _topic(layout: Layout, name: str) -> bool:
    if not _notebook(layout, "notebooks.notebook", name):
        return False
    if name == entrants.NAME:
        return _league(layout)
    exhibits = layout.shown_in(name)
    missing = availability.missing(layout, layout.behind(exhibits))
    return all(_exhibit(layout, exhibit) for exhibit in layout.at_hand(exhibits, missing))


def _own_notebook(layout: Layout, name: str) -> bool:
    return (
        layout.own_notebook(name).is_file()
        and _notebook(layout, "own_notebooks.own_notebook", name)
        and all(_write_up(layout, each) for each in layout.needed("experiments", name))
        and all(_analysis(layout, each) for each in layout.needed("datasets", name))
        and all(_exhibit(layout, each) for each in layout.needed("exhibits", name))
        and (not layout.needs_league(name) or _league(layout))
    )


def _target(layout: Layout, name: str) -> bool:
    """Only Snakemake knows whether the user's rule is due, so a target counts while it exists."""
    return _exist([layout.target(name)])


def _airy_check(layout: Layout) -> bool:
    tables = all(_is_stamped(layout, "laws.airy_table", grid) for grid in layout.airy_tables())
    return tables and _is_stamped(layout, "laws.airy_compare")
