"""A check's results in words."""

import math
from typing import Any

from hdcoint.inference import resampling
from hdcoint.inference.pvalues import close_call
from hdcoint.inference.results import format_pvalue, p_equals
from hdcoint.robust.constants import FAR_DRIFT, MOST_FOR_OPINION
from hdcoint.robust.null import model
from hdcoint.robust.phrases import (
    about,
    combination,
    sees_any,
    shared_trends,
    speed,
    trends_at_most,
    visible,
    weights_of,
)
from hdcoint.robust.searches import scan
from hdcoint.runtime.option_names import option, options
from hdcoint.text import counted, listing, percent

# A check's `to_dict()`, or one of its spreads. The key "log" may be added, if the series' logarithms were taken.
Check = dict[str, Any]

# At most this many relations, pairs and baskets are named, of each.
MOST_NAMED = 3
# Of a panel with more series than this, a user is advised to check fewer. A judgement.
FEW_SERIES = 3


def lines(found: Check, data_notes: list[str]) -> list[str]:
    """The lines that the command prints."""
    texts = [headline(found)]
    for sentence, *best in searches(found):
        texts += [sentence, *(f"  {each}" for each in best)]
    texts += [*remarks(found), f"Next: {next_step(found)}"]
    for title, notes in (("Warning", found["warnings"]), ("Note", found["notes"]), ("Data", data_notes)):
        texts += [f"{title}: {note}" for note in notes]
    return texts


def _scans_found(found: Check) -> bool:
    return bool(found["pairs_found"] or found["baskets_found"])


def _all_stationary(found: Check) -> bool:
    """Whether at most one series wanders, which leaves nothing to be cointegrated."""
    return len(found["stationary"]) >= found["N"] - 1 or found["rank"] == found["N"]


def _one_wanders(found: Check) -> bool:
    """Whether all series but one are stationary alone, and the rank does not say that the last is too."""
    return len(found["stationary"]) == found["N"] - 1 and found["rank"] != found["N"]


def _only_stationary(found: Check) -> bool:
    """Whether the series that are stationary alone account for all that was found."""
    if _scans_found(found) or not found["rank"]:
        return False
    return found["rank"] <= len(found["stationary"])


def _panel_rejects(found: Check) -> bool:
    return bool(found["panel"] and found["panel"]["reject"])


def headline(found: Check) -> str:
    n = found["N"]
    stationary = found["stationary"]
    at = f"at the {percent(found['level'])} level"
    terms = about(found["deterministic"])
    if _all_stationary(found):
        which = "All but one of the" if _one_wanders(found) else "All"
        how = "alone" if len(stationary) >= n - 1 else "(full rank)"
        return f"{which} {n:,} series are stationary {how} {terms} {at}, which leaves nothing to be cointegrated."
    if _only_stationary(found) and _panel_rejects(found):
        return (
            f"No relation between series is found {at}. The panel test rejects, but a series that is stationary "
            f"alone {terms} explains that: {listing(stationary)}."
        )
    among = f"of cointegration among {n:,} series {at}: {p_equals(found['pvalue'])} over all searches"
    if found["verdict"] == "none":
        return f"No evidence {among}."
    among += f", with spreads {terms}"
    if found["verdict"] == "mixed":
        return f"Mixed evidence {among}. Taken alone, {listing(_finders(found))} found something."
    if found["warnings"]:
        return f"Evidence {among}. But read the warnings."
    return f"Evidence {among}."


def _finders(found: Check) -> list[str]:
    """The searches behind a mixed verdict. If none of ours found anything, the second opinion did."""
    counts = {
        "the panel test": _panel_rejects(found),
        "the scan of pairs": found["pairs_found"],
        "the scan of baskets": found["baskets_found"],
    }
    names = [name for name, count in counts.items() if count]
    return names or ["the second opinion"]


def searches(found: Check) -> list[list[str]]:
    """For each search, a sentence and then the best of what it found."""
    return [each for each in (relations(found), pairs(found), groups(found), baskets(found)) if each]


def relations(found: Check, named: int = MOST_NAMED) -> list[str]:
    if found["panel"] is None:
        return [
            f"Too many series for the whole-panel test and the rank: with T = {found['T']:,} they take at most "
            f"{model.most_series(found['T']):,}."
        ]
    rank = found["rank"]
    n = found["N"]
    test = f"Panel test: {p_equals(found['panel']['pvalue'])}"
    counted_rank = found["panel"].get("rank", rank)  # The record of an earlier release has only one rank.
    if not rank:
        sentence = f"{test}, so it counts rank 0."
        if _scans_found(found):
            sentence += " It can miss what a scan finds."
        return [sentence]
    if counted_rank < rank:
        implying = {"groups": found["groups"], "stationary series": found["stationary"]}
        kinds = listing(kind for kind, names in implying.items() if names)
        test += f", and it counts rank {counted_rank:,}. The {kinds} below raise that to rank {rank:,}"
    else:
        test += f", and rank {rank:,}"
    if rank == n:
        return [f"{test}: every combination reverts, so there is no common trend."]
    sentence = f"{test}: {counted(rank, 'relation')} and {trends_at_most(n - rank)}."
    if _only_stationary(found):
        return [sentence]
    if _least_with_baskets(found) > rank:
        sentence += " The baskets below would add to that, unless they are chance finds."
    return _with_best(found, sentence, found["relations"], rank, named, best="fastest")


def _least_with_baskets(found: Check) -> int:
    """How many independent relations the scans show at least. A basket is surely a further one if it has a new series."""
    seen = {*found["stationary"], *(name for group in found["groups"] for name in group)}
    count = len(seen) - len(found["groups"])
    for basket in finds(found)["baskets"]:
        count += not seen.issuperset(basket["series"])
        seen.update(basket["series"])
    return count


def pairs(found: Check, named: int = MOST_NAMED) -> list[str]:
    if not found["pairs"]:
        return ["Pairs: there are none to scan among the series that are not stationary."]
    count = found["pairs_found"]
    scanned = math.comb(found["N"] - len(found["stationary"]), 2)
    how = "allowing for the search"
    if found["pairs_control"] == "fdr":
        how = f"at a false discovery rate of {percent(found['level'])}"
    if not count:
        closest = _described(found, found["pairs"][0])
        return [f"Pairs: {scanned:,} scanned and none found, {how}. The closest is {closest}."]
    sentence = f"Pairs: {scanned:,} scanned and {count:,} found, {how}."
    return _with_best(found, sentence, found["pairs"], count, named)


def groups(found: Check) -> list[str]:
    """A sentence on the groups, unless each is just one of the pairs that are named."""
    if all(len(group) == 2 for group in found["groups"]) and found["pairs_found"] <= MOST_NAMED:
        return []
    return [shared_trends(found["groups"])] if found["groups"] else []


def baskets(found: Check, named: int = MOST_NAMED) -> list[str]:
    if found["baskets"] is None:
        if found["N"] > scan.MOST_FOR_BASKETS:
            return [
                f"Baskets of three: not scanned, since that takes at most {scan.MOST_FOR_BASKETS} series."
            ]
        return []
    count = found["baskets_found"]
    scanned = found["baskets_scanned"]
    if not scanned:
        return ["Baskets of three: each holds two series that share a trend, or a stationary one."]
    how_many = f"{count:,}" if count else "none"
    sentence = f"Baskets of three: {scanned:,} scanned and {how_many} found."
    return _with_best(found, sentence, found["baskets"], count, named)


def _with_best(
    found: Check, sentence: str, items: list[Check], count: int, named: int, best: str = "best"
) -> list[str]:
    """A search's sentence, then a line for each of its best finds, up to ``named``. It has ``count`` finds in all."""
    significant = items[:count]
    reverting = _reverting(significant, count)
    if count > 1 and reverting:
        sentence += f" In the hold-out, {reverting} still revert."
    if 0 < named < count:
        sentence += f" The {best} {named}:"
    return [sentence, *(_described(found, item) + _later(item) for item in significant[:named])]


def spread(found: Check, item: Check) -> str:
    return combination(weights_of(item), item.get("leading"), "−", log=found.get("log", False))


def _described(found: Check, item: Check) -> str:
    """A spread with its q-value or p-value, if it has either, and its half-life."""
    facts = []
    if "qvalue" in item:
        facts.append(f"q = {format_pvalue(item['qvalue'])}")
    elif "pvalue" in item:
        facts.append(p_equals(item["pvalue"]))
    facts.append(speed(item["half_life"], found["unit"]))
    return f"{spread(found, item)} ({', '.join(facts)})"


def _later(item: Check) -> str:
    """A clause on how a spread fares in the hold-out, if it was tested there."""
    if "holdout" not in item:
        return ""
    held = item["holdout"]
    drift = held.get("drift", held["size"])  # The record of an earlier release has only the size.
    if drift >= FAR_DRIFT:
        return f"; later strays by {drift:.0f} sd"
    outcome = "still reverts" if held["reverts"] else "not seen to revert"
    return f"; later {outcome} ({p_equals(held['pvalue'])})"


def _reverting(items: list[Check], count: int, noun: str = "") -> str:
    """How many still revert in the hold-out, as in "3 of the best 200 pairs". Empty if none was tested there."""
    reverts = [item["holdout"]["reverts"] for item in items if "holdout" in item]
    if not reverts:
        return ""
    tested = counted(len(reverts), noun) if noun else f"{len(reverts):,}"
    if len(reverts) < count:
        tested = f"the best {tested}"
    return f"{sum(reverts):,} of {tested}"


def finds(found: Check) -> dict[str, list[Check]]:
    """The significant spreads of each kind: no runners-up, and no series that are stationary alone."""
    return {
        "relations": [] if _all_stationary(found) or _only_stationary(found) else found["relations"],
        "pairs": found["pairs"][: found["pairs_found"]],
        "baskets": (found["baskets"] or [])[: found["baskets_found"]],
    }


def lasted(early: Check, whole: Check) -> str:
    """How many of the early dates' finds still revert, and whether all dates give the same rank."""
    held = early["holdout"]
    spreads = finds(early)
    shares = [
        _reverting(spreads["relations"], len(spreads["relations"]), "relation"),
        _reverting(spreads["pairs"], early["pairs_found"], "pair"),
        _reverting(spreads["baskets"], early["baskets_found"], "basket"),
    ]
    shares = [share for share in shares if share]
    text = f"Out of sample: the same searches ran on the first {held['first_row']:,} dates. "
    if shares:
        text += f"The {held['rows']:,} dates from {held['start']} confirm {listing(shares)} found there."
    else:
        text += "They find nothing to test, but fewer dates also have less power."
    if early["rank"] is not None and early["rank"] != whole["rank"]:
        text += (
            f" The rank is not stable: it is {early['rank']} on the early dates, and {whole['rank']} on all."
        )
    return text


def remarks(found: Check) -> list[str]:
    """Doubtful pairs, the hold-out, the second opinion, the stationary series, and what could have been missed."""
    texts = _unclear_hedges(found)
    any_finds = any(finds(found).values())
    if any_finds and found["deterministic"] == "trend":
        flat = option("deterministic", "constant")
        texts.append(
            f"Each spread is measured from its own linear trend. If theory gives it none, use {flat}."
        )
    held = found["holdout"]
    if held and not any_finds:
        texts.append(
            f"Hold-out: the first {held['first_row']:,} dates gave no spread to confirm on the rest."
        )
    elif held:
        texts.append(
            f"Hold-out: the spreads were chosen and fitted on the first {held['first_row']:,} dates, and tested on the "
            f"{held['rows']:,} from {held['start']}."
        )
    if found["second_opinion"]:
        texts.append(_second_opinion(found))
    elif found["N"] <= MOST_FOR_OPINION:
        texts.append(
            "No second opinion: there are too few dates for Johansen's model, or it is explosive or collinear."
        )
    if found["stationary"]:
        names = listing(found["stationary"])
        effect = ", and it adds to the rank" if found["rank"] else ""
        texts.append(
            f"Stationary alone, {about(found['deterministic'])}: {names}. The scans leave out such a series{effect}."
        )
    texts.append(reach(found))
    if found.get("stopped_early"):
        return texts
    return texts + close_call(found["pvalue"], found["level"], found["reps"])


def _unclear_hedges(found: Check) -> list[str]:
    """A sentence on each named pair whose hedge ratio may be 0."""
    confidence = percent(1 - found["level"])
    return [
        f"The {confidence} interval of the hedge ratio of {pair['first']} and {pair['second']} includes 0. "
        "So one of them may revert on its own, and need no partner."
        for pair in finds(found)["pairs"][:MOST_NAMED]
        if pair["hedge_low"] < 0 < pair["hedge_high"]
    ]


def _second_opinion(found: Check) -> str:
    second = found["second_opinion"]
    meaning = ", which would make every series stationary" if second["rank"] == found["N"] else ""
    return (
        f"Second opinion (Johansen, wild bootstrap, k = {second['k']}; more false alarms): "
        f"{p_equals(second['pvalue'])}, rank {second['rank']}{meaning}."
    )


def reach(found: Check) -> str:
    """The slowest spread that the scan and the panel test would each find about half the time."""
    scan_half_life = found["pairs_visible_half_life"]
    text = f"the scan {visible(scan_half_life, found['unit'], 'pair')}"
    sees = sees_any(scan_half_life)
    if found["panel"]:
        panel_half_life = found["panel"]["visible_half_life"]
        text += f", and the panel test {visible(panel_half_life, found['unit'])}"
        sees = sees or sees_any(panel_half_life)
    if sees:
        return f"Reach: {text}. Slower ones may have been missed, as may one whose level shifts."
    return f"Reach: {text}."


def next_step(found: Check) -> str:
    least_pvalue = resampling.pvalue(0, found["reps"])
    if least_pvalue > found["level"]:
        return f"raise {option('reps')}."
    if _one_wanders(found):
        return "cointegration needs two series that wander, so add others, or check that these are levels."
    if _all_stationary(found) and found["deterministic"] == "trend":
        return f"if they trend together, {option('deterministic', 'constant')} looks for spreads without a trend."
    if _all_stationary(found):
        return "check that these are levels, such as log prices."
    if found["stationary"] and _panel_rejects(found):
        return f"check again without the stationary series ({option('exclude')})."
    if any(finds(found).values()):
        model = f"hdcoint fit --rank {found['rank']} says who adjusts, " if found["rank"] else ""
        more = f"hdcoint report draws them, {model}and --json lists them all."
        return more if found["holdout"] else f"{option('holdout', '0.3')} tests whether these last, {more}"
    if found["verdict"] == "mixed":
        second = found["second_opinion"]
        settings = {"deterministic": second["deterministic"]}
        if second["seasons"] > 1:
            settings["seasons"] = str(second["seasons"])
        return f"hdcoint johansen -k {second['k']} {options(settings)} shows that model's tests of each rank."
    if found["N"] > FEW_SERIES:
        return (
            f"if you expect a relation, check its series alone ({option('columns')}), which reaches further."
        )
    return "a longer span of dates would reach further."
