"""What the results say, in sentences that are computed from them."""

import pandas as pd

import hdcoint
from papers import references, scorecard


def of_paper(scores: pd.DataFrame) -> str:
    others = [
        f"{references.label(name).partition(' ')[2]} {verdict}"
        for name, verdict in scorecard.verdicts(scores).items()
        if not verdict.startswith("reproduces")
    ]
    return (
        f"{scorecard.reproducing(scores)} scored exhibits reproduce: {scorecard.counts(scores)}."
        + "".join(f" {text}." for text in others)
    )


def sizes(rates: pd.DataFrame) -> str:
    """From the rates of an experiment with Johansen's test and one other, along N."""
    table = 100 * rates.pivot_table("rejection_rate", "N", "test", sort=False)
    johansen, new = table.iloc[:, 0], table.iloc[:, -1]
    n = johansen.index[johansen >= 50].min() if johansen.max() >= 50 else johansen.idxmax()
    return (
        f"Both tests should reject 5% of these panels. Johansen's rejects {johansen.iloc[0]:.0f}% with {table.index[0]} series, "
        f"{johansen[n]:.0f}% with {n}, and {johansen.iloc[-1]:.0f}% with {table.index[-1]}. "
        f"The new test stays between {new.min():.1f}% and {new.max():.1f}%."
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
    return _signed(
        "The papers simulate the test's critical values. We compute them by quadrature, for sums of up to ten eigenvalues. "
        f"At 5%, for sums of one, two and three, they are {exact}."
        + f" BG22 prints {', '.join(printed['published'])}."
        * bool(len(printed))
    )


def applications(table: pd.DataFrame) -> list[str]:
    """From a table of the kind ``verdicts``."""

    def outcome(pvalue: object) -> str:
        if pd.isna(pvalue):
            return "does not apply"
        text = str(pvalue)
        return f"{'rejects' if float(text.lstrip('< ')) <= 0.05 else 'does not reject'} (p {'= ' * (text[0] != '<')}{text})"

    return [
        f"{row['data']}: the published test {outcome(row['published'])}, the robust test {outcome(row['robust'])}, "
        f"and the scan finds {'no pair' if row['pairs'] == 'none' else row['pairs']}."
        for row in table.to_dict("records")
    ]
