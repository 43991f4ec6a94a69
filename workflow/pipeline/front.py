"""The front page and the scorecard."""

from collections.abc import Collection, Iterable
from html import escape
from pathlib import Path

import pandas as pd

from hdcoint import pages
from hdcoint.pages import Block, Text
from papers import scorecard
from pipeline import downloads, export
from pipeline.configuration import NOTEBOOKS
from pipeline.files import read_json, write_text
from pipeline.layout import FRONT_FILES, Layout
from pipeline.showing import scale_notice


def _title(layout: Layout, notebook: str) -> str:
    if notebook in NOTEBOOKS:
        return read_json(layout.template(notebook))["metadata"]["title"]
    return layout.config["datasets"][notebook].get("title", notebook)


def _links(layout: Layout, files: Iterable[str | Path], suffix_only: bool = False) -> str:
    paths = [Path(file).relative_to(layout.root) for file in files]
    return " ".join(
        f'<a href="{escape(str(p))}">{escape(p.suffix[1:] if suffix_only else p.name)}</a>' for p in paths
    )


def _table(header: list[str], rows: Iterable[Iterable[object]]) -> str:
    """The cells are HTML already. Without rows there is no table."""
    lines = [
        "".join(f"<th>{name}</th>" for name in header),
        *("".join(f"<td>{cell}</td>" for cell in row) for row in rows),
    ]
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<div class="table long"><table>{body}</table></div>' if len(lines) > 1 else ""


def _section(title: str, table: str, *after: Block) -> list[Block | str]:
    return [Text(title, "h2"), table, *after] if table else []


def write(layout: Layout, missing: Collection[str]) -> None:
    root, exhibits = layout.root, layout.exhibits(missing)
    scores = scorecard.gather(map(layout.record, exhibits))
    misses = scores[scores["verdict"] != "match"]
    export.write_csv(root / "scorecard.csv", scores[scorecard.COLUMNS])
    export.write_csv(root / "scorecard_reasons.csv", misses)
    counts = pd.crosstab(scores["exhibit"], scores["verdict"]).reindex(
        index=exhibits, columns=scorecard.VERDICTS, fill_value=0
    )

    convergence = ["airy/convergence.csv"] * bool(layout.ensembles())
    parts: list[Block | str] = [
        Text("Cointegration in large VARs: results", "h1"),
        *scale_notice(root),
        *[
            Text(
                f"Of {len(scores):,} published numbers and claims, {scorecard.totals(scores)}.",
                kind="verdict",
            )
        ]
        * bool(len(scores)),
        f"<p>{_links(layout, [root / name for name in (*FRONT_FILES, *convergence)])}</p>",
        Text("What did not run", "h2"),
    ]
    if missing:
        lacking = [name for name in layout.exhibits() if name not in exhibits]
        parts += [
            *(Text(downloads.advice(name), kind="warning") for name in missing),
            Text(f"Exhibits left out: {', '.join(lacking)}."),
        ]
    if only := layout.config.get("only"):
        parts.append(
            Text(f"This run was for {', '.join(only)} only. The page leaves out the rest of the config.")
        )
    elif not missing:
        parts.append(Text("Everything ran."))
    parts += _section(
        "Notebooks",
        _table(
            ["notebook", "files"],
            (
                [
                    f'<a href="notebooks/{name}.html">{escape(_title(layout, name))}</a>',
                    _links(
                        layout,
                        [
                            root / f"notebooks/{name}.ipynb",
                            *([] if name in NOTEBOOKS else layout.empirical_tables(name)),
                        ],
                    ),
                ]
                for name in layout.notebooks(missing)
            ),
        ),
    )
    parts += _section(
        "Scorecard by exhibit",
        _table(
            ["exhibit", "what", *scorecard.VERDICTS, "files"],
            (
                [
                    name,
                    escape(layout.config["exhibits"][name]["caption"]),
                    *(count or "" for count in counts.loc[name]),
                    _links(layout, layout.exhibit_files(name)[:2], suffix_only=True),
                ]
                for name in exhibits
            ),
        ),
        Text(
            "A number matches within half a unit of its last printed digit, plus four standard errors of the difference "
            "between the two simulations, plus any error that the paper states. A claim in prose is checked as an inequality."
        ),
    )
    parts += [Text("What differs, and why", "h2")] * any(misses["verdict"] == "differs")
    for (name, reason), rows in misses[misses["verdict"] == "differs"].groupby(
        ["exhibit", "reason"], sort=False
    ):
        parts += [Text(name, "h3"), Text(reason), scorecard.shown(rows)]
    experiments = (
        [name, _links(layout, layout.experiment_files(name))] for name in layout.experiments(missing)
    )
    parts += _section("Experiments", _table(["experiment", "files"], experiments))
    body = "\n".join(part if isinstance(part, str) else pages.to_html(part) for part in parts)
    write_text(root / "index.html", pages.page(f"hdcoint results ({layout.scale} scale)", body))


def contents(layout: Layout) -> str:
    """A README for a code host, which shows notebooks but not HTML."""
    scores = scorecard.gather(map(layout.record, layout.exhibits()))
    notebooks = "".join(
        f"- [{escape(_title(layout, name))}](notebooks/{name}.ipynb)\n" for name in layout.notebooks(())
    )
    return (
        "# Results at the papers' scale\n\n"
        "`snakemake publish` writes this folder. In a clone, open `index.html`.\n\n"
        f"Of {len(scores):,} published numbers and claims in [the scorecard](scorecard.csv), {scorecard.totals(scores)} "
        f"([reasons](scorecard_reasons.csv)).\n\n{notebooks}"
    )
