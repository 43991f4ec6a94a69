"""The league's standings in sentences: which method to use when, and where our own tests lose."""

from collections.abc import Iterable

import pandas as pd

from hdcoint.text import counted, listing
from pipeline.league.standings import POWER, Loss, Standings

TOO_FEW_DRAWS = "There are too few draws to say."
# A panel of at most this many series has few. It is a judgement.
FEW_SERIES = 10
# A count is advised only if it is right in at least this share of the panels. It is a judgement.
USEFUL_COUNT = 1 / 3
# The advice names the broken sizes of at most this many methods one by one. It is a judgement.
MOST_CAVEATS = 3
# The situation that has all designs.
UNSURE = "If you cannot tell"
# What a method does in the share of the panels that a measure gives.
VERBS = {
    POWER: "rejects",
    "rejection_rate": "rejects, before adjustment,",
    "rank_right": "has the right rank",
}
# The shipped labels of our methods have this tag. A sentence that already calls a method ours leaves it out.
OUR_TAG = "(ours)"


def advice(sizes: list[Standings]) -> dict[str, list[str]]:
    """Which method to use when, under a heading for each situation. Few series get a heading of their own."""
    by_situation: dict[str, list[str]] = {}
    for_few: dict[str, list[str]] = {}
    for standings in sizes:
        if not standings.enough:
            continue
        situations = standings.situations() | {UNSURE: standings.nulls + standings.alternatives}
        for situation, designs in situations.items():
            text = answer(standings, designs)
            if standings.n <= FEW_SERIES:
                for_few.setdefault(f"Few series: {standings.title}", []).append(f"{situation}. {text}")
            else:
                by_situation.setdefault(situation, []).append(f"{standings.title}. {text}")
    return by_situation | for_few


def answer(standings: Standings, designs: list[str]) -> str:
    """Which method tests best on these designs, where it breaks its size among them, and which counts best."""
    leaders = standings.safest(designs)
    if leaders.empty:
        return "No method both holds its size and finds the relations."
    sentences = [f"Use {_either(leaders)}, with a mean power of {_span(leaders)}."]
    for method in leaders.index:
        broken = standings.broken_nulls(method, designs)
        if broken:
            sentences.append(f"But {method} breaks its size on {listing(broken, most=None)}.")
    sentences += _elsewhere(standings, leaders.index, designs)
    sentences += _best_count(standings, designs)
    return " ".join(sentences)


def _elsewhere(standings: Standings, methods: Iterable[str], designs: list[str]) -> list[str]:
    """A sentence on the other nulls on which these methods break their size, if any does."""
    others = [null for null in standings.nulls if null not in designs]
    by_method = {method: standings.broken_nulls(method, others) for method in methods}
    counts = pd.Series({method: len(broken) for method, broken in by_method.items()})
    if (counts > 0).sum() > MOST_CAVEATS and counts.nunique() > 1:
        safest = listing(counts.index[counts == counts.min()], most=None)
        nulls = f"{counts.min()} to {counts.max()} nulls"
        return [f"Outside this situation, they break their size on {nulls}, and {safest} on the fewest."]
    clauses: list[str] = []
    for method, broken in by_method.items():
        if broken:
            nulls = broken[0] if len(broken) == 1 else counted(len(broken), "null")
            clauses.append(f"{method} on {nulls}" if clauses else f"{method} breaks its size on {nulls}")
    return [f"Outside this situation, {listing(clauses, most=None)}."] if clauses else []


def _best_count(standings: Standings, designs: list[str]) -> list[str]:
    """A sentence on who counts the relations best, if any method that holds its size gives a rank."""
    shares = standings.leaders(standings.with_relations(designs), "rank_right")
    if shares.empty:
        return []
    if shares.max() < USEFUL_COUNT:
        return [
            "No method that holds its size counts the relations well: "
            f"at best, the rank is right in {shares.max():.0%} of the panels."
        ]
    return [
        f"To count the relations, use {_either(shares)}: the rank is right in {_span(shares)} of the panels."
    ]


def unfit(standings: Standings) -> str:
    """The methods that break their size on the first design. The text is empty if there are none."""
    first = standings.nulls[0]
    methods = standings.breaks.index[standings.breaks[first]]
    if methods.empty or not standings.enough:
        return ""
    return f"These break their size even on the {first} design: {listing(methods, most=None)}."


def _either(shares: pd.Series) -> str:
    return listing(shares.index, most=None, joint="or")


def _span(shares: pd.Series) -> str:
    low = f"{shares.min():.0%}"
    high = f"{shares.max():.0%}"
    return low if low == high else f"{low} to {high}"


def losses(standings: Standings) -> list[str]:
    return [_loss(standings, loss) for loss in standings.losses()]


def _loss(standings: Standings, loss: Loss) -> str:
    shares = standings.values(loss.measure)[loss.design]
    verb = VERBS[loss.measure]
    sentences = []
    if loss.winner is not None:
        sentences.append(f"{loss.winner} {verb} in {shares[loss.winner]:.0%}.")
    if loss.oversized_winner is not None:
        share = shares[loss.oversized_winner]
        sentences.append(f"{loss.oversized_winner} {verb} in {share:.0%}, but breaks its size on the null.")
    if loss.our_best is None:
        sentences.append("None of ours can be ranked.")
    else:
        name = loss.our_best.replace(OUR_TAG, "").strip()
        sentences.append(
            f"Of ours that hold their size, the best is {name}, with {shares[loss.our_best]:.0%}."
        )
    return f"{loss.design}: {' '.join(sentences)}"
