"""An experiment's LaTeX table: a column for each test, and for each measure a heading and a row for each cell."""

from hdcoint.experiments.summary import tables
from hdcoint.experiments.summary.outcomes import Outcome, axis_name, groups, varying
from hdcoint.text import percent, unknown
from pipeline.layout import Layout
from pipeline.outputs import export


def write(layout: Layout, name: str, outcomes: list[Outcome], path: str) -> None:
    style = dict(layout.config["experiments"][name].get("latex", {}))
    axes = list(dict.fromkeys(["N", "T", *varying(outcomes, ["N", "T", "test"])]))
    rows_by_measure = _rows(outcomes, axes, style.pop("measures", None))

    labels = style.get("labels", {})
    header = [axis if axis in labels else axis_name(axis) for axis in axes]
    header += groups(outcomes, ["test"])
    body = []
    for measure, rows in rows_by_measure.items():
        body += [[tables.heading(measure)], *rows]
    # No entry has a published value or a verdict beside it.
    table: dict[str, list] = {"header": header, "body": [[(text, "", "") for text in row] for row in body]}

    levels = " and ".join(dict.fromkeys(percent(outcome.test.level) for outcome in outcomes))
    reps = layout.experiment(name).reps
    caption = f"{name}: {reps:,} draws, level {levels}. Monte Carlo standard errors are in brackets."
    if layout.scale == "quick":
        caption += " Quick run, with few draws."
    if "angle" in rows_by_measure:
        caption += " An angle is the mean over the draws on which the method found a relation."
    export.write_latex(path, table, caption, name, **style)


def _rows(outcomes: list[Outcome], axes: list[str], wanted: list[str] | None) -> dict[str, list[list[str]]]:
    """For each measure that is wanted and that some test has, a row for each cell that has it."""
    cells = []
    known = dict.fromkeys(tables.HEADINGS)
    for of_cell in groups(outcomes, axes).values():
        point = [str(of_cell[0].axes[axis]) for axis in axes]
        by_test = [tables.measures(outcome) for outcome in of_cell]
        cells.append((point, by_test))
        for measures in by_test:
            known |= dict.fromkeys(measures)

    rows: dict[str, list[list[str]]] = {}
    for measure in dict.fromkeys(wanted or known):
        if measure not in known:
            raise ValueError(f"latex.measures: {unknown('measure', measure, known)}")
        for point, by_test in cells:
            scores = [measures.get(measure) for measures in by_test]
            if any(scores):
                entries = [
                    tables.estimate(measure, score.mean, score.se) if score else "" for score in scores
                ]
                rows.setdefault(measure, []).append(point + entries)
    return rows
