"""What a data set's notebook shows. The `analyse` job has run the tests, and this puts its record into words."""

import math

import pandas as pd

import hdcoint
from hdcoint.analysis import disagree, on_all_dates
from hdcoint.canonical import regressors
from hdcoint.experiments import Spec
from hdcoint.inference.results import format_pvalue
from hdcoint.plots import series, theme
from hdcoint.reports import report
from hdcoint.reports.blocks import Picture, Text, show, show_html
from hdcoint.robust import check_text, spreads
from hdcoint.robust.phrases import duration
from papers import designs
from papers.catalogue import CREDITS, CURVES
from pipeline.config.validation import reading_options
from pipeline.datasets import analyses
from pipeline.files import read_json
from pipeline.pages import bodies, model_section, snippets
from pipeline.pages.stored import Page, scale_notice

# Where the tests disagree, the published one runs on this many placebos, and its wild bootstrap makes enough draws
# for this many to lie beyond the critical value: 39 at 5%. Both numbers are judgements.
PLACEBOS = 200
WILD_TAIL = 2
NO_HOLDOUT = "This data set has no hold-out. Set holdout, as in holdout: 0.3."


class DatasetPage(Page):
    """``settings`` are the notebook's parameters. The page follows any that is not the workflow's, or "stored"."""

    def __init__(self, name: str, results: str | None, **settings: object) -> None:
        super().__init__(name, results)
        self.name = name
        record = self.results / "empirical" / name / "analysis.json"
        if not record.exists():
            raise FileNotFoundError(f"There are no results for {name} yet. Run: make quick")
        self.analysis = analyses.completed(read_json(record))
        panel = self.levels(name)
        if panel is None:
            raise FileNotFoundError(f"The data of {name} is not at hand. docs/data.md says how to get it.")
        self.panel = panel
        self.entry = self.analysis.get("entry", {})

        stored = self.analysis.get("settings", analyses.settings({}, seed=0, scale="paper"))
        self.edited = {key: value for key, value in settings.items() if value not in ("stored", stored[key])}
        if self.edited:
            self.analysis = analyses.run(panel, stored | self.edited)

    def introduce(self) -> None:
        show([Text(self.entry.get("title", self.name), "h1"), *scale_notice(self.results)])
        if self.edited:
            changes = ", ".join(f"{key} = {value}" for key, value in self.edited.items())
            text = f"The tests ran again here, with {changes}. The files in the last section are still the workflow's."
            show([Text(text, kind="warning")])

    def credit(self) -> None:
        credit = CREDITS.get(self.entry.get("source"), "")
        if credit and reading_options(self.entry):
            credit += " This page uses a part of that."
        if credit:
            show([Text(credit)])

    def published_result(self) -> None:
        """What a paper found in these data, which says nothing of other numbers under the same name."""
        published = self.entry.get("published")
        if published and self.analysis["verdict"] and not designs.has_other_data(self.name, self.entry):
            show([Text("The published result", "h2"), Text(published)])
            self._replicate()

    def _replicate(self) -> None:
        tests = self.analysis["tests"]
        level = self.analysis["verdict"]["level"]
        orders = ", ".join(str(row["k"]) for row in tests)
        asymptotic = ", ".join(format_pvalue(row["pvalue"]) for row in tests)
        same_test = f"Here the same test gives p-values of {asymptotic} at k = {orders}."
        show([Text(f"{same_test} The first statistic is {tests[0]['stat']:.4f}.")])
        rejects = any(row["pvalue"] <= level for row in tests)
        if not rejects or self.analysis["verdict"]["pvalue_method"] != "wild":
            return
        wild = ", ".join(format_pvalue(row["pvalue_wild"]) for row in tests)
        kept = sum(row["pvalue_wild"] <= level for row in tests)
        caveat = (
            "One caveat applies. The test's theory assumes constant volatility, and these series do not have it. "
            f"Our wild bootstrap, which keeps each date's volatility, gives {wild}, and rejects in {kept} of these "
            f"{len(tests)} cases. The bootstrap also has less power, so where it does not reject, the data cannot "
            "tell cointegration from changing volatility; that is no proof that the relations are absent. "
            '<a href="robustness.ipynb">The robustness page</a> measures both effects.'
        )
        show_html(f"<p>{caveat}</p>")

    def section(self, section: report.Section) -> None:
        """A section of the report, after the calls that repeat it."""
        if not section.applies(self.analysis):
            show([Text(NO_HOLDOUT if section is report.OUT_OF_SAMPLE else report.TOO_WIDE)])
            return
        calls = self.calls().get(section)
        if calls:
            show([snippets.code(*calls)])
        show(section.blocks(self.analysis, self.panel))

    def loading_code(self) -> None:
        lines = [
            "import hdcoint",
            "from pipeline.pages.notebook import levels_of",
            "",
            f"levels = levels_of({self.name!r})",
        ]
        show([snippets.code(*lines)])

    def calls(self) -> dict[report.Section, list[str]]:
        """For each section whose tests ran, the library's calls that give the same numbers."""
        if "settings" not in self.analysis:  # An older record does not say how it was made.
            return {}
        options = {key: self.analysis["settings"][key] for key in analyses.SHARED}

        def call(function: str, **further: object) -> str:
            return snippets.call(function, "levels", further | options)

        calls = {}
        ours = on_all_dates(self.analysis)
        if ours is not None:
            terms = {} if ours["deterministic"] == "trend" else {"deterministic": ours["deterministic"]}
            calls[report.PAIRS] = [call("scan_pairs", control=ours["pairs_control"], **terms)]
            if ours["panel"] is not None:
                calls[report.RELATIONS] = [call("robust_test", **terms), call("find_relations", **terms)]
            if ours["baskets"] is not None:
                calls[report.BASKETS] = [call("scan_baskets", **terms)]
        test = self.analysis["verdict"]
        if test is not None:
            model = {key: test[key] for key in ("k", "r", "finite_sample")}
            calls[report.THREE_PVALUES] = [call("bykhovskaya_gorin", **model, pvalue=test["pvalue_method"])]
            calls[report.RANK] = [call("select_rank", k=test["k"], pvalue=test["pvalue_method"])]
            calls[report.DIAGNOSTICS] = [call("diagnose", k=test["k"])]
        return calls

    @property
    def has_curves(self) -> bool:
        # Chosen columns may come in any order.
        return self.entry.get("source") in CURVES and not self.entry.get("columns")

    @property
    def has_count(self) -> bool:
        return report.TRENDS.applies(self.analysis)

    def curves(self) -> None:
        with theme.style():
            show([Picture.of(series.plot_curves(self.panel), "Each curve by maturity, on five dates")])

    @property
    def has_model(self) -> bool:
        return "fit" in self.analysis

    def model(self) -> None:
        show(model_section.blocks(self.analysis["fit"], self.panel, self.analysis["settings"]))

    @property
    def has_holdout(self) -> bool:
        return report.OUT_OF_SAMPLE.applies(self.analysis)

    @property
    def has_published_test(self) -> bool:
        return report.SPECTRA.applies(self.analysis)

    @property
    def tests_disagree(self) -> bool:
        return disagree(self.analysis)

    def run_placebos(self) -> None:
        """Run the published test on placebos of the panel. This is the only simulation that the notebook makes."""
        spec = self._placebo_spec()
        seed = self.analysis.get("settings", {}).get("seed", 0)
        code = snippets.code(
            snippets.assignment("spec", spec),
            'spec["process"] = {"placebo": levels}',
            snippets.call("run_experiment", "spec", {"seed": seed}) + ".rates",
        )
        spec["process"] = {"placebo": self.panel}
        rates = hdcoint.run_experiment(spec, seed=seed, progress=False).rates
        show([code, rates[["test", "rejection_rate", "se"]].round(3)])
        self.placebos(rates)

    def _placebo_spec(self) -> Spec:
        verdict = self.analysis["verdict"]
        test = {"method": "bykhovskaya_gorin"} | {
            key: verdict[key] for key in ("k", "r", "finite_sample", "level")
        }
        return {
            "grid": {"N": verdict["N"], "T": verdict["T"]},
            "tests": [
                test | {"label": "asymptotic"},
                test
                | {"label": "wild", "pvalue": "wild", "reps": math.ceil(WILD_TAIL / verdict["level"]) - 1},
            ],
            "reps": PLACEBOS,
        }

    def placebos(self, rates: pd.DataFrame) -> None:
        """Say what follows from the asymptotic and the wild test's rates on placebos, and how little ours could have seen."""
        level = on_all_dates(self.analysis)["level"]
        asymptotic, wild = rates["rejection_rate"]
        text = f"The asymptotic p-value rejects {asymptotic:.0%} of these panels, where {level:.0%} would be right. "
        if asymptotic > 2 * level:
            text += "So its rejection of the real panel is weak evidence by itself."
        else:
            text += "So changing volatility and each series' own dynamics do not explain its rejection."
        text += f" With our wild bootstrap, it rejects {wild:.0%}."
        show([Text(text), Text(self._what_we_could_miss())])

    def _what_we_could_miss(self) -> str:
        ours = on_all_dates(self.analysis)
        text = f"Our verdict does not show that relations are absent. {check_text.reach(ours)}"
        theirs = self.analysis["rank"]
        if theirs["rank"] == 0:
            return text
        first_spread = self.panel.to_numpy() @ pd.DataFrame(theirs["vectors"]).to_numpy()[:, :1]
        half_life = spreads.half_lives(regressors.detrend(first_spread))[0]
        fitted = duration(half_life, ours["unit"])
        text += f" The published test's first spread has a half-life of {fitted}, as fitted to these dates."
        if ours["panel"] and half_life > (ours["panel"]["visible_half_life"] or 0):
            text += " Were it real, our panel test would probably have missed it."
        return text

    def files(self, name: str) -> None:
        scale = "quick" if scale_notice(self.results) else "paper"
        folder = self.results.as_posix()
        show_html(
            bodies.render(
                "dataset_files.html", results=folder, name=name, scale=scale, holdout=self.has_holdout
            )
        )
