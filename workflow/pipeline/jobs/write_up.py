"""What a user's own experiment gets beyond the papers' ones: its draws, a LaTeX table and two more figures."""

from hdcoint.experiments.summary import level_plots, tables
from hdcoint.experiments.summary.outcomes import Outcome, axis_name, groups, varying
from hdcoint.plots import theme
from hdcoint.text import unknown
from pipeline.files import atomic
from pipeline.layout import Layout
from pipeline.outputs import export, pictures
from pipeline.simulation import draws


def write_up(layout: Layout, name: str, parquet: str, tex: str, pvalues: str, size_power: str) -> None:
    experiment = layout.experiment(name)
    found = draws.load(experiment, layout.draws(name))
    table = tables.draws(found)
    # A Parquet column has one type, and an axis may mix numbers with words.
    mixed = [axis for axis in table if table[axis].dtype == object]
    with atomic(parquet) as scratch:
        table.astype(dict.fromkeys(mixed, str)).to_parquet(scratch)

    levels = " and ".join(dict.fromkeys(f"{100 * o.test.level:g}%" for o in found))
    caption = (
        f"{name}: {experiment.reps:,} draws, level {levels}. Monte Carlo standard errors are in brackets."
    )
    caption += " Quick run, with few draws." if layout.scale == "quick" else ""
    style = dict(layout.config["experiments"][name].get("latex", {}))
    journal = _journal_table(found, style.get("labels", {}), style.pop("measures", None))
    if [(tables.heading("angle"), "", "")] in journal["body"]:
        caption += " An angle is the mean over the draws on which the method found a relation."
    export.write_latex(tex, journal, caption, name, **style)
    with theme.style():
        pictures.save(level_plots.pvalues(found, name), layout.scale, pvalues)
        pictures.save(level_plots.size_power(found, name), layout.scale, size_power)


def _journal_table(found: list[Outcome], labels: dict[str, str], wanted: list[str] | None) -> dict[str, list]:
    """A column for each test, and for each measure a heading and a row for each cell."""
    axes = list(dict.fromkeys(["N", "T", *varying(found, ["N", "T", "test"])]))
    cells = [(cell[0].axes, list(map(tables.measures, cell))) for cell in groups(found, axes).values()]
    body = []
    known = dict.fromkeys(
        [*tables.HEADINGS, *(name for _, tests in cells for each in tests for name in each)]
    )
    for measure in wanted or known:
        if measure not in known:
            raise ValueError(f"latex.measures: {unknown('measure', measure, known)}")
        rows = []
        for point, tests in cells:
            if any(scores := [each.get(measure) for each in tests]):
                entries = [
                    tables.estimate(measure, score.mean, score.se) if score else "" for score in scores
                ]
                rows.append([*(str(point[axis]) for axis in axes), *entries])
        body += [[tables.heading(measure)], *rows] if rows else []
    return {
        "header": [*(axis if axis in labels else axis_name(axis) for axis in axes), *groups(found, ["test"])],
        "body": [[(text, "", "") for text in row] for row in body],
    }
