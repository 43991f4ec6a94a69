"""A check's results in words."""

from hdcoint.inference.pvalues import close_call
from hdcoint.inference.results import p_equals, percent
from hdcoint.inference.robust import in_rows, visible
from hdcoint.panels.faults import listing
from hdcoint.reports.check import Check
from hdcoint.robust import model

# At most this many pairs are named.
MOST_PAIRS = 5


def lines(found: Check, data_notes: list[str]) -> list[str]:
    """What the command prints."""
    sentence, *best = pairs(found)
    texts = [headline(found), sentence, *(f"  {pair}" for pair in best), *remarks(found)]
    for title, notes in (("Warning", found["warnings"]), ("Note", found["notes"]), ("Data", data_notes)):
        texts += [f"{title}: {note}" for note in notes]
    return texts


def headline(found: Check) -> str:
    """One sentence from all three results."""
    panel, n, count, alone = found["panel"], found["N"], found["pairs_found"], len(found["stationary"])
    at = f"at the {percent(found['level'])} level"
    if panel is None:
        return (
            f"Too many series for the whole-panel test: with T = {found['T']:,} it takes at most "
            f"{model.most_series(found['T']):,}, and there are {n:,}. The scan finds {_pairs(count)} {at}."
        )
    test = f"{p_equals(panel['pvalue'])} (robust test, {found['reps']} draws)"
    if alone >= n - 1:
        which = "All" if alone == n else "All but one of the"
        return f"{which} {n:,} series are stationary alone {at}, which leaves nothing to be cointegrated."
    if panel["reject"]:
        evidence = f"Evidence of cointegration among {n:,} series {at}: {test}."
        return f"{evidence} But read the warnings." if found["warnings"] else evidence
    if count:
        whole = f"The whole-panel test, which needs a faster relation, has {test}."
        return f"The scan finds {_pairs(count)} among {n:,} series {at}. {whole}"
    return f"No evidence of cointegration among {n:,} series {at}: {test}."


def _pairs(count: int) -> str:
    return {0: "no cointegrated pair", 1: "1 cointegrated pair"}.get(count, f"{count:,} cointegrated pairs")


def spread(pair: Check) -> str:
    sign = "+" if pair["hedge_ratio"] < 0 else "−"
    return f"{pair['first']} {sign} {abs(pair['hedge_ratio']):.4g} × {pair['second']}"


def _speed(life: float | None) -> str:
    if life is None:
        return "no half-life"
    return "half-life under a row" if life < 1 else f"half-life {in_rows(life)}"


def _pair(pair: Check) -> str:
    return f"{spread(pair)} ({p_equals(pair['pvalue'])}, {_speed(pair['half_life'])})"


def pairs(found: Check) -> list[str]:
    """A sentence, and then one for each of the best significant pairs."""
    count, others = found["pairs_found"], found["N"] - len(found["stationary"])
    total = f"{others * (others - 1) // 2:,}"
    if not found["pairs"]:
        return ["Pairs: there are none to scan among the series that are not stationary."]
    if not count:
        return [
            f"Pairs: {total} scanned and none found, allowing for the search. The closest is {_pair(found['pairs'][0])}."
        ]
    best = f" The best {MOST_PAIRS}:" if count > MOST_PAIRS else ""
    return [
        f"Pairs: {total} scanned and {count:,} found, allowing for the search.{best}",
        *map(_pair, found["pairs"][: min(count, MOST_PAIRS)]),
    ]


def remarks(found: Check) -> list[str]:
    """The series that are stationary alone, what could have been seen, and what qualifies the verdict."""
    panel, level, stationary = found["panel"], found["level"], found["stationary"]
    lines = [f"Stationary alone, about a trend: {listing(stationary) if stationary else 'none'}."]
    if 0 < len(stationary) < found["N"] - 1 and panel and panel["reject"]:
        lines[0] += " Such a series is a relation by itself, so check the panel again without it."
    reach = f"the scan {visible(found['pairs_visible_half_life'], 'pair')}"
    if panel:
        reach = f"the panel test {visible(panel['visible_half_life'])}, and {reach}"
    lines.append(f"Reach: at N = {found['N']:,} and T = {found['T']:,}, {reach}. Slower ones mostly escape.")
    return lines + (close_call(panel["pvalue"], level, found["reps"]) if panel else [])
