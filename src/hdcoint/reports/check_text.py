"""A check's results in words."""

import math

from hdcoint.inference import resampling
from hdcoint.inference.pvalues import close_call
from hdcoint.inference.results import format_pvalue, p_equals
from hdcoint.robust.check import Check
from hdcoint.robust.constants import FAR, MOST_FOR_OPINION
from hdcoint.robust.holdout import weights_of
from hdcoint.robust.null import model
from hdcoint.robust.phrases import combination, speed, visible
from hdcoint.robust.searches import scan
from hdcoint.runtime.option_names import option, options
from hdcoint.text import counted, listing, percent

# At most so many relations, pairs and baskets are named, of each.
MOST_NAMED = 3


def lines(found: Check, data_notes: list[str]) -> list[str]:
    """What the command prints."""
    texts = [headline(found)]
    for sentence, *best in searches(found):
        texts += [sentence, *(f"  {each}" for each in best)]
    texts += [*remarks(found), f"Next: {next_step(found)}"]
    for title, notes in (("Warning", found["warnings"]), ("Note", found["notes"]), ("Data", data_notes)):
        texts += [f"{title}: {note}" for note in notes]
    return texts


def _all_stationary(found: Check) -> bool:
    return len(found["stationary"]) >= found["N"] - 1 or found["rank"] == found["N"]


def _only_stationary(found: Check) -> bool:
    """Whether the series that are stationary alone account for all that was found."""
    others = found["pairs_found"] or found["baskets_found"]
    return not others and 0 < (found["rank"] or 0) <= len(found["stationary"])


def headline(found: Check) -> str:
    n, stationary = found["N"], found["stationary"]
    at = f"at the {percent(found['level'])} level"
    if _all_stationary(found):
        which = "All but one of the" if len(stationary) == n - 1 and found["rank"] != n else "All"
        how = "alone" if len(stationary) >= n - 1 else "(full rank)"
        return f"{which} {n:,} series are stationary {how} {at}, which leaves nothing to be cointegrated."
    if _only_stationary(found):
        return (
            f"No relation between series is found {at}. The panel test rejects, but a series that is stationary "
            f"alone explains that: {listing(stationary)}."
        )
    among = f"of cointegration among {n:,} series {at}: {p_equals(found['pvalue'])} over all searches"
    if found["verdict"] == "mixed":
        own = (found["rank"], found["pairs_found"], found["baskets_found"])
        names = ("the panel test", "the scan of pairs", "the scan of baskets")
        which = listing(
            [name for name, count in zip(names, own, strict=True) if count] or ["the second opinion"]
        )
        return f"Mixed evidence {among}. Taken alone, {which} found something."
    if found["verdict"] == "none":
        return f"No evidence {among}."
    return f"Evidence {among}." + (" But read the warnings." if found["warnings"] else "")


def searches(found: Check) -> list[list[str]]:
    """For each, a sentence and then the best of what it found."""
    return [each for each in (relations(found), pairs(found), baskets(found)) if each]


def relations(found: Check, named: int = MOST_NAMED) -> list[str]:
    panel, rank, n = found["panel"], found["rank"], found["N"]
    if panel is None:
        return [
            f"Too many series for the whole-panel test and the rank: with T = {found['T']:,} they take at most "
            f"{model.most_series(found['T']):,}."
        ]
    test = f"Panel test: {p_equals(panel['pvalue'])}"
    if rank == n:
        return [f"{test}, and rank {n:,}: every combination reverts, so there is no common trend."]
    if not rank:
        few = found["pairs_found"] or found["baskets_found"]
        return [f"{test}, so it counts rank 0." + (" It can miss what a scan finds." if few else "")]
    sentence = (
        f"{test}, and rank {rank:,}: {counted(rank, 'relation')} and {counted(n - rank, 'common trend')}."
    )
    return _listed(named, sentence, found["relations"], rank, "fastest")


def spread(item: Check) -> str:
    return combination(weights_of(item), item.get("leading"), "−")


def _described(item: Check) -> str:
    rate = f"{p_equals(item['pvalue'])}, " if "pvalue" in item else ""
    if "qvalue" in item:
        rate = f"q = {format_pvalue(item['qvalue'])}, "
    return f"{spread(item)} ({rate}{speed(item['half_life'])})"


def pairs(found: Check, named: int = MOST_NAMED) -> list[str]:
    count, total = found["pairs_found"], math.comb(found["N"] - len(found["stationary"]), 2)
    if not found["pairs"]:
        return ["Pairs: there are none to scan among the series that are not stationary."]
    how = "allowing for the search"
    if found["pairs_control"] == "fdr":
        how = f"at a false discovery rate of {percent(found['level'])}"
    if not count:
        return [
            f"Pairs: {total:,} scanned and none found, {how}. The closest is {_described(found['pairs'][0])}."
        ]
    return _listed(named, f"Pairs: {total:,} scanned and {count:,} found, {how}.", found["pairs"], count)


def baskets(found: Check, named: int = MOST_NAMED) -> list[str]:
    if found["baskets"] is None:
        wide = f"Baskets of three: not scanned, since that takes at most {scan.MOST_FOR_BASKETS} series."
        return [wide] if found["N"] > scan.MOST_FOR_BASKETS else []
    count, total = found["baskets_found"], found["baskets_scanned"]
    if not total:
        return ["Baskets of three: each holds a cointegrated pair or a stationary series."]
    sentence = f"Baskets of three: {total:,} scanned and {f'{count:,}' if count else 'none'} found."
    return _listed(named, sentence, found["baskets"], count)


def _listed(
    named: int,
    sentence: str,
    items: list[Check],
    count: int,
    best: str = "best",
) -> list[str]:
    if count > 1 and (share := _reverting(items[:count], count)):
        sentence += f" In the hold-out, {share} still revert."
    sentence += f" The {best} {named}:" if count > named > 0 else ""
    return [sentence, *(_described(item) + later(item) for item in items[: min(count, named)])]


def _reverting(items: list[Check], count: int, noun: str = "") -> str:
    """How many still revert in the hold-out, as in "3 of the best 200 pairs". Empty if none was tested there."""
    held = [item["holdout"]["reverts"] for item in items if "holdout" in item]
    tested = counted(len(held), noun) if noun else f"{len(held):,}"
    return f"{sum(held):,} of {'the best ' if len(held) < count else ''}{tested}" if held else ""


def later(item: Check) -> str:
    if "holdout" not in item:
        return ""
    if (held := item["holdout"])["size"] >= FAR:
        return f"; later strays by {held['size']:.0f} sd"
    return (
        f"; later {'still reverts' if held['reverts'] else 'not seen to revert'} ({p_equals(held['pvalue'])})"
    )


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
    text = f"Out of sample: the same searches ran on the first {held['first_row']:,} dates. "
    if shares := [
        share
        for kind, items in finds(early).items()
        if (share := _reverting(items, early.get(f"{kind}_found", 0), kind[:-1]))
    ]:
        text += f"The {held['rows']:,} dates from {held['start']} confirm {listing(shares)} found there."
    else:
        text += "They find nothing to test, but fewer dates also have less power."
    if early["rank"] is not None and early["rank"] != whole["rank"]:
        text += (
            f" The rank is not stable: it is {early['rank']} on the early dates, and {whole['rank']} on all."
        )
    return text


def remarks(found: Check) -> list[str]:
    """The hold-out, the second opinion, the series that are stationary alone, and what could have been missed."""
    lines, stationary = [], found["stationary"]
    if any(finds(found).values()):
        lines.append("Each spread is measured from its own linear trend, which need not be flat.")
    if held := found["holdout"]:
        lines.append(
            f"Hold-out: the spreads were chosen and fitted on the first {held['first_row']:,} dates, and tested on the "
            f"{held['rows']:,} from {held['start']}."
        )
    if second := found["second_opinion"]:
        lines.append(
            f"Second opinion (Johansen, wild bootstrap, k = {second['k']}; more false alarms): "
            f"{p_equals(second['pvalue'])}, rank {second['rank']}"
            + (", which would make every series stationary." if second["rank"] == found["N"] else ".")
        )
    elif found["N"] <= MOST_FOR_OPINION:
        lines.append(
            "No second opinion: there are too few dates for Johansen's model, or it is explosive or collinear."
        )
    if stationary:
        counts = ", and it can add to the rank" if found["rank"] else ""
        lines.append(
            f"Stationary alone, about a trend: {listing(stationary)}. The scans leave out such a series{counts}."
        )
    return [*lines, reach(found), *close_call(found["pvalue"], found["level"], found["reps"])]


def reach(found: Check) -> str:
    text = f"the scan {visible(found['pairs_visible_half_life'], 'pair')}"
    if found["panel"]:
        text += f", and the panel test {visible(found['panel']['visible_half_life'])}"
    return f"Reach: {text}." + (" Slower ones may have been missed." if "about half" in text else "")


def next_step(found: Check) -> str:
    if resampling.pvalue(0, found["reps"]) > found["level"]:
        return f"raise {option('reps')}."
    if len(found["stationary"]) == found["N"] - 1 and found["rank"] != found["N"]:
        return "cointegration needs two series that wander, so add others, or check that these are levels."
    if _all_stationary(found):
        return "check that these are levels, such as log prices, and not returns."
    if found["stationary"] and found["rank"]:
        return f"check again without the stationary series ({option('exclude')})."
    if found["rank"] or found["pairs_found"] or found["baskets_found"]:
        more = "hdcoint report draws them, and --json lists them all."
        return more if found["holdout"] else f"{option('holdout', '0.3')} tests whether these last, {more}"
    if found["verdict"] == "mixed":
        second = found["second_opinion"]
        seasons = {"seasons": str(second["seasons"])} if second["seasons"] > 1 else {}
        flags = options({"deterministic": second["deterministic"]} | seasons)
        return f"hdcoint johansen -k {second['k']} {flags} shows that model's tests of each rank."
    if found["N"] > 3:
        return (
            f"if you expect a relation, check its series alone ({option('columns')}), which reaches further."
        )
    return "a longer span of dates would reach further."
