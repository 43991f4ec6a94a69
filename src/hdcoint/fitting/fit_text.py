"""A fit in words, from its dictionary: each relation as an equation, who adjusts and how fast, and its tests."""

from collections.abc import Mapping
from statistics import NormalDist
from typing import Any

import pandas as pd

from hdcoint.inference.results import p_equals, printed_table
from hdcoint.reading.numbers import is_number
from hdcoint.robust.phrases import duration
from hdcoint.text import counted, listing, percent

# A fit as `to_dict` gives it. With a true "log", its names stand for series whose logarithms were taken.
Fit = Mapping[str, Any]

# A table, or a list of who adjusts, has at most this many series, and a summary this many equations.
MOST_ROWS = 20
# A sentence on a gap names at most this many series.
MOST_CLOSERS = 4
# A gap would explode if one series alone closed more than twice of it in a step. So others offset such a share.
MOST_SHARE = 2


def lines(fit: Fit) -> list[str]:
    found = [f"Error-correction model: N = {fit['N']} series, T = {fit['T']}, {_setting(fit)}", headline(fit)]
    if fit["rank"] == 0:
        return found
    for relation in list(fit["beta"])[:MOST_ROWS]:
        found += ["", f"{relation.capitalize()}: {equation(fit, relation)}", closing(fit, relation)]
    if fit["rank"] > MOST_ROWS:
        found += ["", f"… and {counted(fit['rank'] - MOST_ROWS, 'more relation')}."]
    return [
        *found,
        "",
        *who_adjusts(fit),
        "",
        "The relations' weights (beta), with standard errors in brackets:",
        *printed_table(_beta_cells(fit), MOST_ROWS),
        "",
        "How each series responds to each gap (alpha):",
        *printed_table(_cells(fit["alpha"], fit["alpha_se"], fit["names"]), MOST_ROWS),
    ]


def _setting(fit: Fit) -> str:
    seasons = f", {fit['seasons']} seasons" if fit["seasons"] else ""
    return f"k = {fit['k']}, {fit['deterministic']}{seasons}"


def headline(fit: Fit) -> str:
    rank = fit["rank"]
    if rank == 0:
        return "At rank 0 there is no relation, so this is a VAR in differences, and every series is a trend."
    relations = counted(rank, "given relation" if fit["given"] else "relation")
    text = f"The model has {relations} and {counted(fit['N'] - rank, 'common trend')}."
    if rank == fit["N"]:
        text += " So every series is stationary by itself, which is not cointegration."
    return text


def equation(fit: Fit, relation: str) -> str:
    """Such as "a = 0.5 × b + 2 + gap". The gap is the spread less its line."""
    weights = dict(zip(fit["names"], fit["beta"][relation], strict=True))
    first, *others = fit["leading"][relation]
    term = "log({})".format if fit.get("log") else _called
    right = [_term(-weights[name], term(name)) for name in others]
    hidden = sum(weight != 0 for weight in weights.values()) - len(others) - 1
    if hidden:
        right.append(f"+ {counted(hidden, 'smaller term')}")
    if fit["intercept"][relation]:
        right.append(_term(fit["intercept"][relation], ""))
    if fit["trend"][relation]:
        right.append(_term(fit["trend"][relation], "row"))
    right.append("+ gap")
    return f"{_side([_term(weights[first], term(first))])} = {_side(right)}"


def _called(name: str) -> str:
    """A name that is a number would pass for a term of the equation."""
    return f"series {name}" if is_number(name) else name


def _term(weight: float, name: str) -> str:
    sign = "-" if weight < 0 else "+"
    size = f"{abs(weight):.4g}"
    if not name:
        return f"{sign} {size}"
    return f"{sign} {name}" if abs(weight) == 1 else f"{sign} {size} × {name}"


def _side(terms: list[str]) -> str:
    """The terms as one side of an equation, which starts without a plus."""
    text = " ".join(terms)
    return text.removeprefix("+ ") if text.startswith("+") else "-" + text.removeprefix("- ")


def closing(fit: Fit, relation: str) -> str:
    """How fast the gap fades, and which series close it. In one step, series i closes the share −βᵢαᵢ of it."""
    unit = fit["unit"]
    critical = NormalDist().inv_cdf(1 - fit["level"] / 2)
    shares = {}
    outsiders = []
    for place, name in enumerate(fit["names"]):
        weight = fit["beta"][relation][place]
        loading = fit["alpha"][relation][place]
        clear = abs(loading) > critical * fit["alpha_se"][relation][place]
        if not (clear and fit["adjustment"]["adjusts"][place]):
            continue
        if abs(weight) > critical * fit["beta_se"][relation][place]:
            shares[_called(name)] = -weight * loading
        elif weight == 0:
            outsiders.append(_called(name))

    sentences = [
        f"The gap has {_half_life(fit['half_lives'][relation], unit)}.",
        *_closers(shares, unit, alone=fit["rank"] == 1),
    ]
    if outsiders:
        responding = _do(outsiders, "responds", "respond", MOST_CLOSERS)
        sentences.append(f"From outside the equation, {responding} to it.")
    return " ".join(sentences)


def _closers(shares: dict[str, float], unit: str, alone: bool) -> list[str]:
    """Unless the gap is ``alone`` in the model, its shares are those with the other gaps held at 0."""
    if not shares:
        return [
            f"The data do not show which series close {'it' if alone else 'this gap rather than another'}."
        ]
    largest = sorted(shares, key=lambda name: -abs(shares[name]))
    if abs(shares[largest[0]]) > MOST_SHARE:
        return [
            f"{_do(largest, 'responds', 'respond', MOST_CLOSERS)} to it, by large moves that others offset."
        ]
    parts = [_closes(name, shares[name]) for name in largest[:MOST_CLOSERS]]
    start = "In" if alone else "With the other gaps at 0, in"
    sentences = [f"{start} one {unit}, {listing(parts)}."]
    if len(shares) > len(parts):
        sentences.append(f"Smaller moves come from {counted(len(shares) - len(parts), 'other series')}.")
    return sentences


def _half_life(rows: float | None, unit: str) -> str:
    """An infinite half-life is None in a dictionary."""
    if rows is None:
        return "no half-life within the sample"
    if rows < 1:
        return f"a half-life of under one {unit}"
    return f"a half-life of {duration(rows, unit)}"


def _closes(name: str, share: float) -> str:
    size = f"{100 * abs(share):.0f}%" if abs(share) >= 0.1 else f"{100 * abs(share):.2g}%"
    return f"{name} closes {size} of it" if share > 0 else f"{name} widens it by {size}"


def who_adjusts(fit: Fit) -> list[str]:
    adjusts = dict(zip(map(_called, fit["names"]), fit["adjustment"]["adjusts"], strict=True))
    following = [name for name in adjusts if adjusts[name]]
    leading = [name for name in adjusts if not adjusts[name]]
    start = f"Tested one by one at the {percent(fit['level'])} level,"
    if not leading:
        return [f"{start} every series adjusts to the gaps, so none leads the others."]
    if following:
        found = [f"{start} {_do(following, 'adjusts', 'adjust')} to the gaps."]
        found.append(f"{_do(leading, 'shows', 'show')} no clear sign of it.")
    else:
        found = [f"{start} no series clearly adjusts to the gaps."]
    if len(following) < fit["rank"]:
        found.append(
            f"At rank {fit['rank']}, at least {fit['rank']} must adjust. So their moves are too small beside their shocks "
            "to say which, or the rank is too high."
        )
    else:
        found.append("Such a series may be weakly exogenous, so that it leads and the others follow.")
    return [" ".join(found)]


def _do(names: list[str], singular: str, plural: str, most: int = MOST_ROWS) -> str:
    return f"{listing(names, most)} {singular if len(names) == 1 else plural}"


def of_test(test: Mapping[str, Any]) -> list[str]:
    """The hypothesis, the verdict and the statistic. A missing p-value is None in a dictionary."""
    if test["pvalue"] is None:
        verdict = "There is no verdict, as the bootstrap has no p-value."
    else:
        finding = "The data reject this" if test["reject"] else "The data do not reject this"
        bootstrap = f"{p_equals(test['pvalue'])}, from {test['reps']} draws of a wild bootstrap"
        verdict = f"{finding} at the {percent(test['level'])} level ({bootstrap})."
    return [
        f"Hypothesis at rank {test['rank']}: {test['hypothesis']}.",
        verdict,
        f"The likelihood ratio is {test['stat']:.4f}, with {counted(test['df'], 'degree')} of freedom and an "
        f"asymptotic {p_equals(test['asymptotic_pvalue'])}.",
    ]


def _beta_cells(fit: Fit) -> pd.DataFrame:
    """β, with a last row for a restricted term, which has the other sign than in the equation."""
    cells = _cells(fit["beta"], fit["beta_se"], fit["names"])
    if fit["restricted_se"] is None:
        return cells
    term = fit["deterministic"].removeprefix("restricted_")
    values = fit["intercept" if term == "constant" else "trend"]
    row = [_cell(-values[relation], fit["restricted_se"][relation]) for relation in cells]
    return pd.concat([cells, pd.DataFrame([row], [term], cells.columns)])


def _cells(values: Mapping[str, list], errors: Mapping[str, list], names: list[str]) -> pd.DataFrame:
    columns = {relation: list(map(_cell, values[relation], errors[relation])) for relation in values}
    return pd.DataFrame(columns, names)


def _cell(value: float, error: float) -> str:
    """A weight that is fixed has no standard error."""
    text = f"{value + 0:.4g}"  # adding 0 drops the sign of −0
    return f"{text} ({error:.2g})" if error else text
