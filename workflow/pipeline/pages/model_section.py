"""A data set's fitted model on its page: the trends, who adjusts, the relations, and the tests of theory."""

import pandas as pd

from hdcoint.experiments import Spec
from hdcoint.fitting import fit_text
from hdcoint.inference.results import format_pvalue
from hdcoint.plots.paths import plot_model
from hdcoint.reports.blocks import Block, Picture, Text, warning_blocks
from hdcoint.text import counted
from pipeline.datasets.models import OPTIONS
from pipeline.pages import snippets

# The page writes out at most this many relations.
MOST_RELATIONS = 6

TRENDS = (
    "Each trend is the permanent part of one series, as Gonzalo and Granger define it, less its first value. "
    "The bars show how much of each series' changes the gaps explain, beyond chance. The test of who adjusts is our "
    "quick one, and where it is close, the bootstrap of fit.test_exogeneity is the better judge."
)


def blocks(fit: Spec, levels: pd.DataFrame, settings: Spec) -> list[Block]:
    source = "the config's" if "rank" in fit["asked"] else "that of our verdict, which may be too low"
    found: list[Block] = [
        Text(fit_text.headline(fit), kind="verdict"),
        Text(f"The rank is {source}."),
        *warning_blocks(fit["warnings"]),
        snippets.code(*calls(fit, settings)),
    ]
    if fit["rank"] > 0:
        found += [*_who_adjusts(fit, levels), *_relations(fit)]
    if "H" in fit["tests"]:
        found += _test_of_vectors(fit)
    if "exogenous" in fit["tests"]:
        found += [Text("Do the named series lead?", "h3"), *_test(fit["tests"]["exogenous"])]
    return found


def calls(fit: Spec, settings: Spec) -> list[str]:
    """The library's calls that give the same numbers."""
    asked = fit["asked"]
    options = {key: fit[key] for key in (*OPTIONS, "level") if fit[key] is not None}
    draws = f"reps={settings['reps']}, seed={settings['seed']}"
    lines = [f"fit = {snippets.call('fit_vecm', 'levels', options)}"]
    if "H" in asked:
        lines.append(snippets.assignment("H", asked["H"]))

    tests = {"H": "test_vectors(H", "exogenous": f"test_exogeneity({asked.get('exogenous')!r}"}
    ran = [key for key, outcome in fit["tests"].items() if "refused" not in outcome]
    return lines + [f"fit.{tests[key]}, {draws})" for key in ran]


def _who_adjusts(fit: Spec, levels: pd.DataFrame) -> list[Block]:
    weights = pd.DataFrame(fit["trend_weights"], levels.columns, dtype=float)
    adjustment = pd.DataFrame(fit["adjustment"], levels.columns)
    figure = plot_model(levels @ weights, adjustment)
    found: list[Block] = [
        Text("The trends, and who adjusts", "h3"),
        *map(Text, fit_text.who_adjusts(fit)),
        Picture.of(figure, "The common trends over time, and a bar for how much each series adjusts"),
        Text(TRENDS, kind="caption"),
    ]
    if fit["N"] <= fit_text.MOST_ROWS:
        columns = {
            "series": fit["names"],
            "explained by the gaps": adjustment["explained"].map("{:.1%}".format),
            "pvalue": adjustment["pvalue"].map(format_pvalue),
        }
        found.append(pd.DataFrame(columns))
    return found


def _relations(fit: Spec) -> list[Block]:
    shown = list(fit["beta"])[:MOST_RELATIONS]
    text = (
        "These are the model's estimates, so they can differ from the spreads in the section on relations. "
        "A gap is a spread less its line. Any combination of these relations is a relation too."
    )
    if fit["rank"] > len(shown):
        text += f" The file analysis.json also has {counted(fit['rank'] - len(shown), 'further one')}."
    return [
        Text("The relations as equations", "h3"),
        [f"{fit_text.equation(fit, relation)}. {fit_text.closing(fit, relation)}" for relation in shown],
        *(Text(remark, kind="caption") for remark in (text, *fit["notes"])),
    ]


def _test_of_vectors(fit: Spec) -> list[Block]:
    vectors = "spreads (1, −1)" if fit["asked"]["H"] == "spreads" else "given vectors"
    return [Text(f"Do the {vectors} fit?", "h3"), *_test(fit["tests"]["H"])]


def _test(test: Spec) -> list[Text]:
    if "refused" in test:
        return warning_blocks([f"This test was not run. {test['refused']}"])
    hypothesis, verdict, statistic = fit_text.of_test(test)
    return [
        Text(hypothesis),
        Text(verdict, kind="verdict"),
        *(Text(remark, kind="caption") for remark in (statistic, *test["notes"])),
        *warning_blocks(test["warnings"]),
    ]
