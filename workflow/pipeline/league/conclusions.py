"""The league's standings in sentences: which method to use when, and where our own tests lose."""

import pandas as pd

from hdcoint.text import listing
from pipeline.league.standings import POWER, USABLE_POWER, Loss, Standings

TOO_FEW_DRAWS = "There are too few draws to say."
# What a method does in the share of the panels that a measure gives.
VERBS = {
    POWER: "rejects",
    "rejection_rate": "rejects, before adjustment,",
    "rank_right": "has the right rank",
}
# The shipped labels of our methods have this tag. A sentence that already calls a method ours leaves it out.
OUR_TAG = "(ours)"


def advice(standings: Standings) -> list[str]:
    """Which method to use when."""
    if not standings.enough:
        return [TOO_FEW_DRAWS]
    paragraphs = [
        _for_tame_series(standings),
        _for_any_series(standings),
        _for_the_rank(standings),
        _unfit(standings),
    ]
    return [text for text in paragraphs if text]


def _for_tame_series(standings: Standings) -> str:
    designs = standings.tame_alternatives
    leaders = standings.leaders(designs, USABLE_POWER)
    if leaders.empty:
        return ""
    return (
        f"If the series are as tame as the {standings.nulls[0]} design, use {_either(leaders)}. "
        f"The mean power on {listing(designs, most=None)} is {_span(leaders)}. {_sizes(standings, leaders)}"
    )


def _for_any_series(standings: Standings) -> str:
    leaders = standings.safest()
    if leaders.empty:
        return ""
    best = leaders.index[0]
    text = (
        f"If you cannot be sure of that, use {_either(leaders)}. "
        f"The mean power on all designs is {_span(leaders)}. {_sizes(standings, leaders)}"
    )
    if standings.broken_nulls(best):
        text += (
            " Any method that breaks on fewer has under half the best power, or is not ranked on some design."
        )
    return text


def _for_the_rank(standings: Standings) -> str:
    leaders = standings.leaders(standings.alternatives, "rank_right")
    if leaders.empty:
        return ""
    return (
        f"To count the relations, use {_either(leaders)}. The rank is right in {_span(leaders)} of the panels "
        "with relations, and no method that holds its size on their nulls does better."
    )


def _unfit(standings: Standings) -> str:
    first = standings.nulls[0]
    methods = standings.breaks.index[standings.breaks[first]]
    if methods.empty:
        return ""
    return f"These break their size even on the {first} design: {listing(methods, most=None)}."


def _sizes(standings: Standings, leaders: pd.Series) -> str:
    """Where each of the methods that are advised breaks its size."""
    return " ".join(_size(standings, method) for method in leaders.index)


def _size(standings: Standings, method: str) -> str:
    broken = standings.broken_nulls(method)
    if broken:
        return f"{method} breaks its size on {listing(broken, most=None)}."
    return f"{method} holds its size on all {len(standings.nulls)} nulls."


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
