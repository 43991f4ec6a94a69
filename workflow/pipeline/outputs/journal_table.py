"""An experiment's LaTeX table: a column for each test, and for each measure a heading and a row for each cell."""

from hdcoint.experiments.summary import all_measures, measure_labels
from hdcoint.experiments.summary.measure_labels import Label
from hdcoint.experiments.summary.outcomes import Outcome, axis_name, groups, varying
from hdcoint.text import percent, unknown
from pipeline.layout import Layout
from pipeline.outputs import latex_table


def write(layout: Layout, name: str, outcomes: list[Outcome], path: str) -> None:
    style = layout.config["experiments"][name].get("latex", {})
    axes = list(dict.fromkeys(["N", "T", *varying(outcomes, ["N", "T", "test"])]))
    rows_by_measure = _rows(outcomes, axes, style.get("measures"))

    labels = style.get("labels", {})
    header = [axis if axis in labels else axis_name(axis) for axis in axes]
    header += groups(outcomes, ["test"])
    body = []
    for label, rows in rows_by_measure.items():
        body += [[label.heading], *rows]
    # No entry has a published value or a verdict beside it.
    entries = [[(text, "", "") for text in row] for row in body]
    table = {"header": header, "body": entries, "errors": "Monte Carlo standard errors are in brackets."}

    levels = " and ".join(dict.fromkeys(percent(outcome.test.level) for outcome in outcomes))
    reps = layout.experiment(name).reps
    caption = f"{name}: {reps:,} draws, level {levels}."
    if layout.scale == "quick":
        caption += " Quick run, with few draws."
    if measure_labels.BUILT_IN["angle"] in rows_by_measure:
        caption += " An angle is the mean over the draws on which the method found a relation."
    latex_table.write(path, table, latex_table.Caption(caption), name, style)


def _rows(outcomes: list[Outcome], axes: list[str], wanted: list[str] | None) -> dict[Label, list[list[str]]]:
    """For each measure that is wanted and that some test has, a row for each cell that has it."""
    cells = []
    known = dict.fromkeys(measure_labels.BUILT_IN)
    for of_cell in groups(outcomes, axes).values():
        point = [str(of_cell[0].axes[axis]) for axis in axes]
        by_test = [all_measures.of(outcome) for outcome in of_cell]
        cells.append((point, by_test))
        for measures in by_test:
            known |= dict.fromkeys(measures)

    rows: dict[Label, list[list[str]]] = {}
    for measure in dict.fromkeys(wanted or known):
        if measure not in known:
            raise ValueError(f"latex.measures: {unknown('measure', measure, known)}")
        label = measure_labels.label_of(measure, known)
        for point, by_test in cells:
            scores = [measures.get(measure) for measures in by_test]
            if any(scores):
                entries = [label.estimate(score.mean, score.se) if score else "" for score in scores]
                rows.setdefault(label, []).append(point + entries)
    return rows
