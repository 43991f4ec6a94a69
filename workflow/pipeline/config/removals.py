"""An entry that is set to null leaves the config, and takes with it all that needs it."""

from hdcoint.experiments import Spec
from hdcoint.experiments.spec.design import Experiment
from pipeline.config.exhibit_checks import uses
from pipeline.config.sections import DRAWN_ON, ENTRIES

# The names that were removed, by section.
Removed = dict[str, set[str]]


def take_nulls(config: Spec) -> Removed:
    """Take the null entries out of the config, in place."""
    removed: Removed = {section: set() for section in ENTRIES}
    for section in ENTRIES:
        entries = config.get(section)
        if isinstance(entries, dict):
            _remove(config, removed, section, [name for name, entry in entries.items() if entry is None])
    if "league" in config and config["league"] is None:
        del config["league"]
        removed["league"] = {"league"}  # A notebook may need it by this name.
    return removed


def take_dependents(config: Spec, removed: Removed, experiments: dict[str, Experiment]) -> None:
    """Take out what needs a removed entry, in place. The config has met its schema by now."""
    with_placebos = [name for name, each in experiments.items() if removed["datasets"] & set(each.datasets)]
    _remove(config, removed, "experiments", with_placebos)
    designs = config.get("league", {}).get("designs", {})
    for title, entry in designs.items():
        if entry and str(entry.get("placebo")) in removed["datasets"]:
            designs[title] = None

    exhibits = [
        name
        for name, exhibit in config["exhibits"].items()
        if any(removed[section] & set(uses(exhibit, section)) for section in DRAWN_ON)
    ]
    _remove(config, removed, "exhibits", exhibits)

    gone = set().union(*(names for section, names in removed.items() if section != "notebooks"))
    notebooks = [name for name, entry in config["notebooks"].items() if gone & set(entry.get("needs", []))]
    _remove(config, removed, "notebooks", notebooks)


def _remove(config: Spec, removed: Removed, section: str, names: list[str]) -> None:
    for name in names:
        del config[section][name]
        removed[section].add(name)
