"""What the results say, in sentences that are computed from them."""

import pandas as pd

import hdcoint
from hdcoint.experiments import Spec
from papers import references, scorecard


def of_paper(scores: pd.DataFrame) -> str:
    others: dict[str, list[str]] = {}
    for name, verdict in scorecard.verdicts(scores).items():
        if not verdict.startswith("reproduces"):
            others.setdefault(verdict, []).append(references.place(name))
    text = f"{scorecard.reproducing(scores)} scored exhibits reproduce: {scorecard.counts(scores)}."
    return text + "".join(
        f" {verdict.capitalize()}: {', '.join(places)}." for verdict, places in others.items()
    )


def in_all(scores: pd.DataFrame) -> str:
    apart = scorecard.left_out(scores)
    text = f"{scorecard.reproducing(scores)} scored tables and figures do."
    return f"{text} That leaves out {apart:,} numbers and claims that are not comparable." if apart else text


def sizes(rates: pd.DataFrame, tests: list[Spec]) -> str:
    """From the rates of Johansen's test and Bykhovskaya and Gorin's, along N. It is empty for any other experiment."""
    labels = {test.get("method"): test.get("label") for test in tests}
    curves = [rates[rates["test"] == labels.get(method)] for method in ("johansen", "bykhovskaya_gorin")]
    if len(tests) != 2 or not all(len(curve) > 1 and curve["N"].is_unique for curve in curves):
        return ""
    johansen, new = (100 * curve.set_index("N")["rejection_rate"].sort_index() for curve in curves)
    shown = dict.fromkeys([johansen.index[0], *johansen.index[johansen >= 50][:1], johansen.index[-1]])
    return (
        f"Johansen's test rejects {', '.join(f'{johansen[n]:.0f}% of the panels of {n} series' for n in shown)}. "
        f"Bykhovskaya and Gorin's stays between {new.min():.1f}% and {new.max():.1f}%."
    )


def _signed(text: str) -> str:
    return text.replace("-", "−")


def misprints(scores: pd.DataFrame) -> list[str]:
    return [
        f"{references.label(row['exhibit'])}, {row['cell']}. {row['reason']} "
        + _signed(f"The exact value is {float(row['reproduced']):.3f}, not {row['published']}.")
        for _, row in scorecard.misprints(scores).iterrows()
    ]


def quantiles(scores: pd.DataFrame) -> str:
    exact = ", ".join(f"{hdcoint.airy_sum(r).ppf(0.95):.6f}" for r in (1, 2, 3))
    printed = scores[
        (scores["exhibit"] == "bg22_table1") & scores["cell"].str.fullmatch(r"r = [123], q = 0\.95")
    ]
    theirs = f" BG22 prints {', '.join(printed['published'])}." if len(printed) else ""
    return _signed(
        "The papers simulate the test's critical values. We compute them by quadrature, for sums of up to ten eigenvalues. "
        f"At 5%, for sums of one, two and three, they are {exact}.{theirs}"
    )


def applications(table: pd.DataFrame) -> list[str]:
    """From a table of the kind ``verdicts``."""

    def outcome(pvalue: object) -> str:
        if pd.isna(pvalue):
            return "does not apply"
        text = str(pvalue)
        verdict = "rejects" if float(text.lstrip("< ")) <= 0.05 else "does not reject"
        return f"{verdict} (p {text})" if text.startswith("<") else f"{verdict} (p = {text})"

    def scan(pairs: object) -> str:
        return (
            "does not apply" if pd.isna(pairs) else "finds no pair" if pairs == "none" else f"pairs {pairs}"
        )

    return [
        f"{row['data']}: Bykhovskaya and Gorin's test {outcome(row['published'])}, the robust test {outcome(row['robust'])}, "
        f"and the scan {scan(row['pairs'])}."
        for row in table.to_dict("records")
    ]
