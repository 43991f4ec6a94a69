"""Check that an exhibit's kind can show what its entry in the config names."""

from exhibits import kinds
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.method import SpectralMethod
from hdcoint.experiments.engine.simulation import in_words
from hdcoint.experiments.spec.design import Experiment, under
from hdcoint.experiments.spec.schema import SpecError
from hdcoint.experiments.summary import all_measures
from hdcoint.experiments.summary.measure_labels import TENTH
from hdcoint.experiments.user import own
from hdcoint.text import unknown
from pipeline.config.sections import DRAWN_ON, ENTRIES
from pipeline.outputs import marked_maths

# The keys of an exhibit that name one axis of its experiments. The key "rows" names several.
AXIS_KEYS = ("x", "hue", "panel", "columns")


def uses(exhibit: Spec, section: str) -> list[str]:
    """The names in a section of the config that an exhibit draws on."""
    if section == "ensembles":
        return [exhibit["ensemble"]] if "ensemble" in exhibit else []
    return exhibit.get(section, [])


def check(exhibit: Spec, config: Spec, experiments: dict[str, Experiment]) -> None:
    kind = exhibit["kind"]
    keys_by_kind = kinds.FIGURES | kinds.TABLES
    if kind not in keys_by_kind:
        raise SpecError(unknown("kind", kind, keys_by_kind), ["kind"])
    missing = [key for key in keys_by_kind[kind] if key not in exhibit]
    if missing:
        raise ValueError(f"a {kind} exhibit needs {', '.join(missing)}")
    for section in DRAWN_ON:
        for name in uses(exhibit, section):
            if name not in config[section]:
                raise SpecError(unknown(ENTRIES[section], name, config[section]), [section])
    for name in uses(exhibit, "experiments"):
        _check_draws(kind, experiments[name], config["experiments"][name].get("keep", []))
        _check_axes(exhibit, experiments[name])
        _check_tests(exhibit, experiments[name])
    _check_distinct(exhibit, [experiments[name] for name in uses(exhibit, "experiments")])
    if "measure" in exhibit:
        with under("measure"):
            _check_measure(exhibit, [experiments[name] for name in uses(exhibit, "experiments")])
    with under("caption"):
        marked_maths.check(exhibit["caption"])


def _check_distinct(exhibit: Spec, experiments: list[Experiment]) -> None:
    """An exhibit tells its numbers apart by the grid and the test's label, so two experiments may not share both."""
    owners: dict[tuple[frozenset, str], str] = {}
    for experiment in experiments:
        for _, test in experiment.tests:
            owner = owners.setdefault((frozenset(test.point.items()), test.label), experiment.name)
            if owner != experiment.name and exhibit.get("test", test.label) == test.label:
                raise SpecError(
                    f"{owner} and {experiment.name} both have the test {test.label!r} at {in_words(test.point)}. "
                    "Give one another label, or make them one experiment with an axis of named processes.",
                    ["experiments"],
                )


def _check_measure(exhibit: Spec, experiments: list[Experiment]) -> None:
    """Refuse a measure that the experiments cannot have. What a user's function returns is known only once it has run."""
    measure = exhibit["measure"]
    if exhibit["kind"] not in kinds.SHOW_A_MEASURE:
        raise ValueError(f"only {', '.join(kinds.SHOW_A_MEASURE)} take one")
    cells = [cell for experiment in experiments for cell in experiment.cells]
    if measure == "adjusted_rate" and not any(experiment.nulls for experiment in experiments):
        raise ValueError("adjusted_rate needs the experiment's size_adjust")
    if measure == "failed" and not any(cell.counts_failures for cell in cells):
        raise ValueError("failed needs failures: count in the experiment")
    if any(own.functions(cell) for cell in cells):
        return
    possible = [all_measures.RATE, "adjusted_rate", "failed"]
    for experiment in experiments:
        for cell, test in experiment.tests:
            if exhibit.get("test", test.label) != test.label:
                continue
            if "rank" in test.shows:
                possible += ["rank", "rank_right", "rank_over", "rank_under"]
            possible += test.further_measures
            if experiment.nulls or experiment.cells[cell].process.rank == 0:
                possible += [f"{TENTH}{tenth}" for tenth in range(1, 11)]
    if measure not in possible:
        raise ValueError(unknown("measure of these tests:", measure, dict.fromkeys(possible)))


def _check_draws(kind: str, experiment: Experiment, keep: list[str]) -> None:
    if kind in kinds.KEEPS and kinds.KEEPS[kind] not in keep:
        raise ValueError(f"the experiment {experiment.name} needs keep: [{kinds.KEEPS[kind]}]")
    if kind not in kinds.READ_PI:
        return
    if any(cell.process.order is None or cell.process.rank is None for cell in experiment.cells):
        raise ValueError(
            f"a {kind} exhibit needs the true Π, which the process of {experiment.name} does not state"
        )


def _check_axes(exhibit: Spec, experiment: Experiment) -> None:
    _, first_test = experiment.tests[0]
    axes = [*first_test.point, "test", "T"]
    if exhibit.get("ow19_notation"):
        axes.append("p")
    named = [("rows", axis) for axis in exhibit.get("rows", [])]
    named += [(key, exhibit[key]) for key in AXIS_KEYS if exhibit.get(key)]
    for key, axis in named:
        if axis not in axes:
            raise SpecError(unknown(f"axis of {experiment.name}:", axis, axes), [key])


def _check_tests(exhibit: Spec, experiment: Experiment) -> None:
    kind = exhibit["kind"]
    shown = experiment.tests
    if "test" in exhibit:
        shown = [(cell, test) for cell, test in experiment.tests if test.label == exhibit["test"]]
        if not shown:
            labels = dict.fromkeys(test.label for _, test in experiment.tests)
            raise SpecError(unknown("test", exhibit["test"], labels), ["test"])
    for _, test in shown:
        if kind in kinds.NEEDS and kinds.NEEDS[kind] not in test.shows:
            raise ValueError(
                f"a {kind} exhibit cannot show the test {test.label!r} of {experiment.name}. Choose one with the key 'test'."
            )
    if kind not in kinds.READ_TOTALS:
        return
    for cell, test in shown:
        if isinstance(test, SpectralMethod) and not test.stored(experiment.cells[cell]).gives_totals(test.n):
            raise ValueError(f"the experiment {experiment.name} needs keep: [totals]")
