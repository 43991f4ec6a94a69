"""Tell whether an exhibit still has its paper's design, and which part of it is the paper's.

The files in config/ are for users to edit, so the papers' designs are kept apart, in data/published/designs.json.
The number of draws and the seed are no part of a design, and neither is the look of an exhibit.
"""

import json
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING

from exhibits import kinds
from exhibits.values import PUBLISHED
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.method import Method
from hdcoint.experiments.engine.simulation import Cell
from hdcoint.experiments.spec import design
from hdcoint.experiments.summary import all_measures

if TYPE_CHECKING:
    from exhibits.inputs import Inputs
    from hdcoint.experiments.summary.outcomes import Outcome

FILE = PUBLISHED / "designs.json"
# The keys of an exhibit that list what it shows of its data.
LISTS = ("datasets", "k", "r", "probabilities")
# The keys of an entry that do not change what is measured.
NO_PART = {
    "exhibits": ("caption", "colours", "latex", "xlabel", "ylabel", "reps", "quick_reps"),
    "experiments": ("quick_reps", "keep", "failures", "latex"),
    "ensembles": ("reps",),
    "datasets": (
        "title",
        "published",
        "notebook",
        "k",
        "r",
        "finite_sample",
        "level",
        "reps",
        "fdr",
        "deterministic",
        "holdout",
    ),
}


@dataclass(frozen=True)
class Match:
    """How an exhibit stands to the paper's exhibit of the same id."""

    inputs: "Inputs | None"  # the paper's exhibit, on as much of its design as the config has
    whole: bool  # whether the config has all of that design
    added: bool  # whether the exhibit shows more than the paper's


@cache
def stored() -> Spec:
    """The sections of a config that has just the papers' exhibits."""
    return json.loads(FILE.read_bytes())


def is_a_papers(exhibit: str) -> bool:
    return exhibit in stored()["exhibits"]


def essence(section: str, entry: Spec) -> Spec:
    return {key: value for key, value in entry.items() if key not in NO_PART[section]}


def has_other_data(name: str, dataset: Spec) -> bool:
    """Whether the config gives the name of a paper's data set to other numbers."""
    return name in stored()["datasets"] and essence("datasets", dataset) != stored()["datasets"][name]


def match(inputs: "Inputs") -> Match:
    """Hold an exhibit against the paper's of the same id."""
    theirs = stored()["exhibits"][inputs.name]
    ours = inputs.spec
    if ours["kind"] != theirs["kind"] or inputs.measure != theirs.get("measure", all_measures.RATE):
        return Match(None, whole=False, added=False)

    shared = _shared_lists(inputs, theirs)
    counterparts = _counterparts(inputs, theirs)
    outcomes = [outcome for outcome in counterparts if outcome is not None]
    part = replace(
        inputs,
        spec=theirs | shared,
        simulated=outcomes,
        panels={name: inputs.panels[name] for name in shared.get("datasets", [])},
    )
    shown = {outcome.test for outcome in inputs.select()}
    shown_in_paper = {outcome.test for outcome in part.select()}

    whole = (
        len(outcomes) == len(counterparts)
        and shown >= shown_in_paper
        and all(values == theirs[key] for key, values in shared.items())
        and essence("ensembles", inputs.ensemble) == stored()["ensembles"].get(theirs.get("ensemble"), {})
    )
    added = shown != shown_in_paper or any(
        len(ours.get(key, [])) > len(values) for key, values in shared.items()
    )
    if whole and not added and essence("exhibits", ours) == theirs and inputs.simulated == outcomes:
        return Match(inputs, whole, added)
    is_empty = not all(shared.values()) or ("experiments" in theirs and not shown & shown_in_paper)
    return Match(None if is_empty else part, whole, added)


def _shared_lists(inputs: "Inputs", theirs: Spec) -> dict[str, list]:
    """Of each of the paper's lists, the values that the exhibit has too."""
    shared = {}
    for key in LISTS:
        if key not in theirs:
            continue
        ours = inputs.spec.get(key, [])
        if key == "datasets":
            ours = [name for name in ours if not has_other_data(name, inputs.datasets[name])]
        shared[key] = [value for value in theirs[key] if value in ours]
        first_decides = theirs["kind"] in kinds.READ_FIRST and key in ("datasets", "k")
        if first_decides and shared[key][:1] != inputs.spec[key][:1]:
            shared[key] = []
    return shared


def _counterparts(inputs: "Inputs", theirs: Spec) -> "list[Outcome | None]":
    """For each test in each cell of the paper's experiments, the exhibit's outcome that is the same, if there is one."""
    ours = [(_settings(outcome.cell, outcome.test), outcome) for outcome in inputs.simulated]
    found = []
    for name in theirs.get("experiments", []):
        experiment = design.experiment(name, stored()["experiments"][name], check=False)
        for index, test in experiment.tests:
            wanted = _settings(experiment.cells[index], test)
            same = (
                outcome
                for settings, outcome in ours
                if settings == wanted and test.point.items() <= outcome.test.point.items()
            )
            found.append(next(same, None))
    return found


def _settings(cell: Cell, test: Method) -> tuple:
    """All that decides what an outcome measures."""
    process = dict(cell.process.spec)
    if process.get("errors") == {"law": "gaussian"}:  # An axis of error laws has to name the usual one.
        del process["errors"]
    options = {name: getattr(test, name) for name in test.schemas()}
    return cell.n, cell.t, type(test), options, process
