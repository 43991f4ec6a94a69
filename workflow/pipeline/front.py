"""The front page and the scorecard."""

from collections.abc import Collection, Iterable, Iterator
from html import escape
from pathlib import Path

import pandas as pd

from hdcoint.pages import Block, Text, to_html
from papers import findings, references, scorecard
from pipeline import displays, downloads, export, site
from pipeline.configuration import notebook_of
from pipeline.displays import folded, link, table
from pipeline.files import read_json
from pipeline.layout import FRONT_FILES, Layout
from pipeline.showing import scale_notice

Parts = Iterator["Block | str"]  # a string is HTML
SIZES, APPLICATIONS = "tutorial_size", "robustness_applications"


def _title(layout: Layout, notebook: str) -> str:
    if notebook in layout.config["datasets"]:
        return layout.config["datasets"][notebook].get("title", notebook)
    return read_json(layout.template(notebook))["metadata"]["title"]


def _links(layout: Layout, files: Iterable[str | Path], suffix_only: bool = False) -> str:
    paths = [Path(file).relative_to(layout.root) for file in files]
    return " ".join(link(path, path.suffix[1:] if suffix_only else path.name) for path in paths)


def _page(layout: Layout, notebook: str, text: str, anchor: str = "") -> str:
    return link(f"notebooks/{notebook}.html{anchor}", text) if notebook in layout.topics() else escape(text)


def _by_paper(scores: pd.DataFrame) -> dict[str, pd.DataFrame]:
    papers = scores["exhibit"].map(notebook_of)
    return {paper: scores[papers == paper] for paper in references.PAPERS if (papers == paper).any()}


def _problem(layout: Layout, exhibits: list[str]) -> Parts:
    yield Text(
        "Series that each wander like a random walk are cointegrated when some combination of them does not. Johansen's test "
        "for this is built for a few series and many dates. With dozens of series it finds relations in pure noise. "
        "Bykhovskaya and Gorin's test lets the number of series N grow with the sample size T."
    )
    if SIZES in exhibits and layout.folder(SIZES) == "figures":
        yield displays.exhibit(Path(layout.record(SIZES)), "")
        for name in layout.used("experiments", [SIZES]):
            rates = pd.read_csv(layout.experiment_files(name)[0])
            if text := findings.sizes(rates, layout.config["experiments"][name]["tests"]):
                yield Text(text)


def _found(layout: Layout, exhibits: list[str], scores: pd.DataFrame) -> Parts:
    if papers := _by_paper(scores):
        yield Text("What reproduces", "h3")
        yield [f"{paper.upper()} is {references.PAPERS[paper]}." for paper in papers]
        yield table(
            ["paper", "exhibits that reproduce", "printed numbers that match", "claims within our bounds"],
            (
                [
                    _page(layout, paper, paper.upper()),
                    scorecard.reproducing(rows),
                    *(scorecard.share(rows, kind) for kind in ("number", "claim")),
                ]
                for paper, rows in papers.items()
            ),
        )
        others = "".join(
            f"<li>{_page(layout, notebook_of(name), references.label(name), f'#{name}')} {verdict}: "
            f"{scorecard.counts(rows := scores[scores['exhibit'] == name])}. "
            f"<small>{escape(' '.join(dict.fromkeys(scorecard.differing(rows)['reason'])))}</small></li>"
            for name, verdict in scorecard.verdicts(scores).items()
            if not verdict.startswith("reproduces")
        )
        yield others and f"<p>The other exhibits:</p><ul>{others}</ul>"
    if misprints := findings.misprints(scores):
        yield from (Text("Misprints", "h3"), misprints)
    if layout.ensembles():
        yield from (Text("Exact Airy₁ quantiles", "h3"), Text(findings.quantiles(scores)))
    if APPLICATIONS in exhibits and layout.config["exhibits"][APPLICATIONS]["kind"] == "verdicts":
        yield Text("The applications under a robust test", "h3")
        yield Text(
            "Bykhovskaya and Gorin's test assumes constant volatility and little short-run dynamics. "
            "Our robust test and scan of pairs "
            "allow for both. They rest on simulation, not on a theorem. "
            "Where they find nothing, a slow relation may still be there."
        )
        yield findings.applications(pd.read_csv(layout.exhibit_files(APPLICATIONS)[0], dtype=str))


def _ways_in(layout: Layout, scores: pd.DataFrame) -> Parts:
    referee = link("#scorecard", "scorecard") if len(scores) else "scorecard"
    ways = {
        "To learn the subject": f"the {_page(layout, 'tutorial', 'tutorial')} takes ten minutes, and each paper has a notebook.",
        "To referee": f"the {referee} gives each exhibit a verdict, and each miss its reason. "
        "<code>snakemake --cores all</code> remakes them all.",
        "To test your own data": "run <code>hdcoint check prices.csv --log</code>, and read "
        f"{_page(layout, 'robustness', 'when the tests can be trusted')}. Each data set's notebook has code to copy.",
        "To try your own test or process": "add it to <code>config.yaml</code>, as <code>docs/experiments.md</code> shows.",
    }
    if "tutorial" not in layout.topics():
        del ways["To learn the subject"]
    yield "<ul>" + "".join(f"<li><b>{who}:</b> {how}</li>" for who, how in ways.items()) + "</ul>"


def _notebooks(layout: Layout, missing: Collection[str]) -> Parts:
    def row(name: str) -> list[str]:
        tables = layout.empirical_tables(name) if name in layout.config["datasets"] else []
        return [
            link(f"notebooks/{name}.html", _title(layout, name)),
            _links(layout, [layout.root / f"notebooks/{name}.ipynb", *tables]),
        ]

    yield table(["notebook", "files"], map(row, layout.notebooks(missing)))


def _overview(layout: Layout, names: Iterable[str], scores: pd.DataFrame | None = None) -> str:
    def row(name: str) -> Iterator[str]:
        title = _page(layout, notebook_of(name), references.place(name) or name, f"#{name}")
        files = _links(layout, layout.exhibit_files(name)[:-1], suffix_only=True)  # less its record
        yield f"{title}. {escape(layout.config['exhibits'][name]['caption'])} {files}"
        if scores is not None:
            rows = scores[scores["exhibit"] == name]
            shares = {f"{kind}s": scorecard.share(rows, kind) for kind in ("number", "claim")}
            yield displays.verdict(rows) + "".join(
                f"<br><small>{share} {kind}</small>" for kind, share in shares.items() if share
            )

    return table(["exhibit", *["verdict"] * (scores is not None)], map(row, names))


def _scorecard(layout: Layout, exhibits: list[str], scores: pd.DataFrame) -> Parts:
    if papers := _by_paper(scores):
        yield Text(
            "A printed number matches within half a unit of its last digit, plus four standard errors of the "
            "difference between the two simulations, plus any error that the paper states. "
            "A claim is a statement in a paper's prose, for which we set a bound. "
            "Rows that rest on substitute data, other random draws or unstated conventions are not comparable, "
            "and are not counted. A later vintage of the same data is compared."
        )
    for paper, rows in papers.items():
        yield Text(f"{paper.upper()}: {references.PAPERS[paper]}", "h3")
        yield _overview(layout, (name for name in exhibits if notebook_of(name) == paper), rows)
        misses = scorecard.differing(rows).groupby(["exhibit", "reason"], sort=False)
        yield folded(
            "What differs, and why",
            "".join(
                f"<p><b>{references.label(name)}.</b> {escape(reason)}</p>{displays.audit(part)}"
                for (name, reason), part in misses
            ),
        )


def _files(layout: Layout, missing: Collection[str], scores: pd.DataFrame) -> Parts:
    tables = [*FRONT_FILES, *["airy/convergence.csv"] * bool(layout.ensembles())]
    yield f"<p>{_links(layout, [layout.root / name for name in tables])}</p>"
    papers = _by_paper(scores)
    others = [name for name in layout.exhibits(missing) if notebook_of(name) not in papers]
    yield folded("Exhibits beyond the papers", _overview(layout, others))
    files = {name: layout.experiment_files(name) for name in layout.experiments(missing)}
    own = {name for name in files if any(file.endswith(".html") for file in files[name])}

    def listed(names: Iterable[str]) -> str:
        return table(["experiment", "files"], ([name, _links(layout, files[name])] for name in names))

    yield listed(name for name in files if name in own)
    yield folded("The experiments behind the exhibits", listed(name for name in files if name not in own))


def _left_out(layout: Layout, exhibits: list[str], missing: Collection[str]) -> Parts:
    yield from (Text(downloads.advice(name), kind="warning") for name in missing)
    if lacking := [name for name in layout.exhibits() if name not in exhibits]:
        yield Text(f"Exhibits that did not run: {', '.join(lacking)}.")
    if only := layout.config.get("only"):
        yield Text(f"This run was for {', '.join(only)} only. The page leaves out the rest of the config.")


def write(layout: Layout, missing: Collection[str]) -> None:
    root, exhibits = layout.root, layout.exhibits(missing)
    scores = scorecard.gather(map(layout.record, exhibits))
    export.write_csv(root / "scorecard.csv", scores[[*scorecard.COLUMNS, "kind"]])
    export.write_csv(
        root / "scorecard_reasons.csv",
        scores.loc[scores["verdict"] != "match", [*scorecard.COLUMNS, "reason", "kind"]],
    )
    sections = {
        "The problem": _problem(layout, exhibits),
        "What we found": _found(layout, exhibits, scores),
        "Where to start": _ways_in(layout, scores),
        "Notebooks": _notebooks(layout, missing),
        "Scorecard": _scorecard(layout, exhibits, scores),
        "Experiments and files": _files(layout, missing, scores),
    }
    parts: list[Block | str] = [
        Text("Testing for cointegration among many series", "h1"),
        *scale_notice(root),
        *_left_out(layout, exhibits, missing),
    ]
    for title, section in sections.items():
        if filled := [part for part in section if not isinstance(part, str) or part]:
            parts += [Text(title, "h2"), *filled]
    body = "\n".join(part if isinstance(part, str) else to_html(part) for part in parts)
    site.write(layout, root / "index.html", f"hdcoint results ({layout.scale} scale)", body)


def contents(layout: Layout, made_by: str) -> str:
    """A README for a code host, which shows notebooks but not HTML."""
    papers = _by_paper(scorecard.gather(map(layout.record, layout.exhibits())))
    found = "".join(f"- **{paper.upper()}.** {findings.of_paper(rows)}\n" for paper, rows in papers.items())
    notebooks = "".join(
        f"- [{escape(_title(layout, name))}](notebooks/{name}.ipynb)\n" for name in layout.notebooks(())
    )
    return (
        "# Results at the papers' scale\n\n"
        f"`snakemake publish` wrote this folder, from {made_by}. In a clone, open `index.html`.\n\n{found}\n"
        "[The scorecard](scorecard.csv) has every comparison, and [the reasons](scorecard_reasons.csv) explain the misses. "
        f"A claim is a statement in a paper's prose, for which we set a bound.\n\n{notebooks}"
    )
