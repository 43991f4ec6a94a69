"""What the notebooks call. They hold the prose and the library calls, and these show the workflow's results.

A notebook runs in its own folder. A template that is opened by hand takes the best results that this checkout has.
"""

import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import chdir
from itertools import dropwhile
from pathlib import Path

import pandas as pd

from hdcoint.analysis import on_all_dates
from hdcoint.inference.results import ReliabilityWarning, format_pvalue
from hdcoint.reports import check_text
from hdcoint.reports.blocks import Block, Picture, Text, show, show_html
from hdcoint.robust import spreads
from hdcoint.robust.phrases import in_rows
from papers import findings, scorecard
from pipeline.cache.digests import ROOT
from pipeline.files import read_json
from pipeline.pages import site
from pipeline.pages.exhibit_html import exhibit


def say(text: str) -> None:
    show([Text(text)])


def scale_notice(results: Path) -> list[Block]:
    return [Text(site.QUICK, kind="warning")] if results.resolve().name == "quick" else []


def use_style() -> None:
    """The project's look, for the figures that a notebook draws itself."""
    import matplotlib as mpl

    from hdcoint.plots import theme

    mpl.rcParams.update(
        theme.STYLE | {"figure.dpi": 120, "figure.figsize": (6, 3.6), "savefig.dpi": "figure"}
    )


def _best_results(notebook: str) -> str:
    made = (ROOT / "results" / scale for scale in ("paper", "quick"))
    stamped = (folder for folder in made if (folder / f"stamps/notebooks.notebook/{notebook}.json").exists())
    return os.path.relpath(next(stamped, ROOT / "results/published"))


def _levels(results: Path, dataset: str) -> pd.DataFrame | None:
    """A data set as the workflow tests it, or None if it is not to be had."""
    if (stored := results / "empirical" / dataset / "panel.parquet").exists():
        return pd.read_parquet(stored)
    if results.resolve().name != "published":
        return None
    from pipeline.data import panels  # the snapshot holds none of other people's data
    from pipeline.layout import Layout

    config = read_json(results / "provenance.json")["config"]
    if dataset not in config["datasets"]:
        raise ValueError(f"No run has made {dataset!r}. The snapshot has {', '.join(config['datasets'])}.")
    try:
        with chdir(ROOT):
            return panels.from_source(Layout(config, "paper"), dataset)
    except OSError as error:
        print(f"The source of {dataset} {error}.", file=sys.stderr)
        return None


def levels_of(dataset: str) -> pd.DataFrame | None:
    """For code that a page shows: from the results that a notebook lies in, and elsewhere from the checkout's best."""
    return _levels(Path(".." if Path("../stamps").is_dir() else _best_results(dataset)), dataset)


class Page:
    def __init__(self, notebook: str, results: str | None) -> None:
        warnings.simplefilter("ignore", ReliabilityWarning)  # a printed result repeats them
        self.results = Path(results or _best_results(notebook))

    def levels(self, dataset: str) -> pd.DataFrame | None:
        return _levels(self.results, dataset)


class Paper(Page):
    def __init__(
        self, notebook: str, results: str | None, exhibits: list[str] | None, missing: Sequence[str]
    ) -> None:
        super().__init__(notebook, results)
        found = {
            path.stem: path
            for folder in ("figures", "tables")
            for path in sorted(self.results.glob(f"{folder}/{notebook}_*.json"))
        }
        self.records = {
            name: found[name] for name in (found if exhibits is None else exhibits) if name in found
        }
        show([*scale_notice(self.results), *(Text(text, kind="warning") for text in missing)])

    def has(self, name: str, *columns: str) -> bool:
        """A user's config may leave a table out, or name its tests otherwise."""
        return name in self.records and set(columns) <= set(self.table(name).columns)

    def table(self, name: str) -> pd.DataFrame:
        return pd.read_csv(self.records[name].with_suffix(".csv"))

    def show(self, *names: str) -> None:
        for name in names:
            if name in self.records:
                show_html(exhibit(self.records[name], f"{self.results.as_posix()}/"))
            else:
                text = f"{name} did not run: its data is missing, or the config leaves it out."
                show([Text(text, kind="warning")])

    def conclude(self) -> None:
        scores = scorecard.gather(self.records.values())
        if len(scorecard.compared(scores)):
            say(findings.of_paper(scores))


class Dataset(Page):
    def __init__(self, name: str, results: str | None) -> None:
        super().__init__(name, results)
        if not (analysis := self.results / "empirical" / name / "analysis.json").exists():
            raise FileNotFoundError(f"There are no results for {name} yet. Run: make quick")
        self.analysis = read_json(analysis)
        if (panel := self.levels(name)) is None:
            raise FileNotFoundError(f"The data of {name} is not at hand. docs/data.md says how to get it.")
        self.panel = panel

    def introduce(self, title: str, credit: str, published: str) -> None:
        """A paper's own result comes first, and any caveat after it."""
        show([Text(title, "h1"), *scale_notice(self.results), *([Text(credit)] if credit else [])])
        tests, verdict = self.analysis["tests"], self.analysis["verdict"]
        if not published or not verdict:
            return
        orders = ", ".join(str(row["k"]) for row in tests)
        asymptotic, wild = (
            ", ".join(format_pvalue(row[key]) for row in tests) for key in ("pvalue", "pvalue_wild")
        )
        show([Text("The published result", "h2"), Text(published)])
        say(
            f"Here the same test gives p-values of {asymptotic} at k = {orders}. The first statistic is {tests[0]['stat']:.4f}."
        )
        if verdict["pvalue_method"] == "wild" and any(row["pvalue"] <= verdict["level"] for row in tests):
            kept = sum(row["pvalue_wild"] <= verdict["level"] for row in tests)
            say(
                "One caveat applies. The test's theory assumes constant volatility, and these series do not have it. "
                f"Our wild bootstrap, which keeps each date's volatility, gives {wild}, and rejects in {kept} of these "
                f"{len(tests)} cases. The bootstrap also has less power, so where it does not reject, the data cannot "
                "tell cointegration from changing volatility; that is no proof that the relations are absent. "
                "The robustness notebook measures both effects."
            )

    def placebos(self, rates: pd.DataFrame) -> None:
        """What follows from the published test's rates on placebos, and how little our tests could have seen."""
        found, rank = on_all_dates(self.analysis), self.analysis["rank"]
        (rate, *wild), level = rates["rejection_rate"], found["level"]
        text = (
            f"The asymptotic p-value rejects {rate:.0%} of these panels, where {level:.0%} would be right. "
        )
        if rate > 2 * level:
            text += "So its rejection of the real panel is weak evidence by itself."
        else:
            text += "So changing volatility and each series' own dynamics do not explain its rejection."
        say(text + "".join(f" With our wild bootstrap, it rejects {each:.0%}." for each in wild))
        text = f"Our verdict does not show that relations are absent. {check_text.reach(found)}"
        if rank["rank"]:
            first = self.panel.to_numpy() @ pd.DataFrame(rank["vectors"]).to_numpy()[:, :1]
            life = spreads.half_lives(first)[0]
            text += f" The published test's first spread has a half-life of {in_rows(life)}, as fitted to these dates."
            if found["panel"] and life > (found["panel"]["visible_half_life"] or 0):
                text += " Were it real, our panel test would probably have missed it."
        say(text)

    def curves(self) -> None:
        from hdcoint.plots import series, theme  # they load matplotlib

        with theme.style():
            show([Picture.of(series.plot_curves(self.panel), "Each curve by maturity, on five dates")])

    def show(self, section: str, start: int = 0) -> None:
        """A section of the report, from one of its blocks on."""
        show(self._blocks(section)[start:])

    def _blocks(self, title: str) -> Sequence[Block]:
        from hdcoint.reports import report  # it loads matplotlib

        section = next(section for section in report.SECTIONS if section.title == title)
        return section.blocks(self.analysis, self.panel)

    def figures(self, section: str) -> None:
        """The rest of a section from its figure on, where the notebook has printed what comes before."""
        show(
            dropwhile(
                lambda block: not isinstance(block, Picture),
                self._blocks(section),
            )
        )

    def files(self, name: str) -> None:
        scale = "quick" if scale_notice(self.results) else "paper"
        where = {"results": self.results.as_posix(), "name": name, "scale": scale}
        show_html(site.render("dataset_files.html", **where, holdout="all_dates" in self.analysis))
