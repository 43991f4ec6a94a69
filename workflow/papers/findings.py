"""What the results say, in sentences that are computed from them."""

import pandas as pd

import hdcoint
from exhibits.values import NONE_FOUND, quantile_cell
from hdcoint.experiments import Spec
from hdcoint.text import counted, listing
from papers import references, scorecard

# The level at which the sentences say that a test rejects.
LEVEL = 0.05


def of_paper(scores: pd.DataFrame) -> str:
    places: dict[str, list[str]] = {}
    for name, verdict in scorecard.shortfalls(scores).items():
        places.setdefault(verdict, []).append(references.place(name))
    sentences = []
    if scorecard.any_scored(scores):
        sentences.append(
            f"{scorecard.reproducing(scores)} scored exhibits reproduce: {scorecard.counts(scores)}."
        )
    for verdict, exhibits in places.items():
        sentences.append(f"{verdict.capitalize()}: {', '.join(exhibits)}.")
    changed = scorecard.changed(scores)
    if changed:
        sentences.append(f"Not counted, as the config changes their design: {', '.join(changed)}.")
    return " ".join(sentences)


def in_all(scores: pd.DataFrame) -> str:
    """The answer to "Do the papers reproduce?"."""
    text = "No exhibit with its paper's design has been scored."
    if scorecard.any_scored(scores):
        text = f"{scorecard.reproducing(scores)} scored tables and figures do."
        left_out = scorecard.left_out(scores)
        if left_out:
            text += f" That leaves out {counted(left_out, 'row')} of the scorecard as not comparable."
    changed = scorecard.changed(scores)
    if changed:
        text += f" The config changes the design of {listing(changed)}, which is not counted."
    return text


def sizes(rates: pd.DataFrame, tests: list[Spec]) -> str:
    """The sizes of Johansen's test and Bykhovskaya and Gorin's, along N. The text is empty for any other experiment."""
    if len(tests) != 2:
        return ""
    johansen = _size_curve(rates, tests, "johansen")
    published = _size_curve(rates, tests, "bykhovskaya_gorin")
    if johansen is None or published is None:
        return ""
    # The sentence quotes the smallest N, the first at which half the panels are rejected, and the largest.
    quoted = {johansen.index[0], johansen.index[-1]}
    half_rejected = johansen.index[johansen >= 50]
    if len(half_rejected):
        quoted.add(half_rejected[0])
    rejections = [f"{johansen[n]:.0f}% of the panels of {n} series" for n in sorted(quoted)]
    return (
        f"Johansen's test rejects {', '.join(rejections)}. "
        f"Bykhovskaya and Gorin's stays between {published.min():.1f}% and {published.max():.1f}%."
    )


def _size_curve(rates: pd.DataFrame, tests: list[Spec], method: str) -> pd.Series | None:
    """A method's rate in per cent by N, or None unless it has several N and one rate for each."""
    labels = {test.get("method"): test.get("label") for test in tests}
    rows = rates[rates["test"] == labels.get(method)]
    if len(rows) < 2 or not rows["N"].is_unique:
        return None
    return 100 * rows.set_index("N")["rejection_rate"].sort_index()


def _with_minus_signs(text: str) -> str:
    return text.replace("-", "−")


def misprints(scores: pd.DataFrame) -> list[str]:
    sentences = []
    for _, row in scorecard.misprints(scores).iterrows():
        place = f"{references.label(row['exhibit'])}, {row['cell']}"
        correction = f"The exact value is {float(row['reproduced']):.3f}, not {row['published']}."
        sentences.append(f"{place}. {row['reason']} {_with_minus_signs(correction)}")
    return sentences


def quantiles(scores: pd.DataFrame) -> str:
    """Our 5% critical values, and those of BG22's Table 1 if the run has it."""
    sums = (1, 2, 3)
    exact = [f"{hdcoint.airy_sum(r).ppf(0.95):.6f}" for r in sums]
    text = (
        "The papers simulate the test's critical values. We compute them by quadrature, for sums of up to ten eigenvalues. "
        f"At 5%, for sums of one, two and three, they are {', '.join(exact)}."
    )
    cells = [quantile_cell(r, 0.95) for r in sums]
    printed = scores[(scores["exhibit"] == "bg22_table1") & scores["cell"].isin(cells)]
    if not printed.empty:
        text += f" BG22 prints {', '.join(printed['published'])}."
    return _with_minus_signs(text)


def applications(table: pd.DataFrame) -> list[str]:
    """A sentence for each row of a table of the kind ``verdicts``, as read from its CSV file."""
    return [
        f"{row['data']}: Bykhovskaya and Gorin's test {_test_outcome(row['published'])}, "
        f"the robust test {_test_outcome(row['robust'])}, and the scan {_scan_outcome(row['pairs'])}."
        for row in table.to_dict("records")
    ]


def _test_outcome(entry: object) -> str:
    """The file has a p-value only as it is printed: a number, or a bound such as "< 1e-8"."""
    if pd.isna(entry):
        return "does not apply"
    printed = str(entry)
    number = printed.removeprefix("< ")
    relation = "=" if number == printed else "<"
    verdict = "rejects" if float(number) <= LEVEL else "does not reject"
    return f"{verdict} (p {relation} {number})"


def _scan_outcome(entry: object) -> str:
    if pd.isna(entry):
        return "does not apply"
    if entry == NONE_FOUND:
        return "finds no pair"
    return f"pairs {entry}"
