"""The short answer for a user's panel: the robust test and the scan of pairs, as plain data and in words."""

from typing import Any

from hdcoint import parallel
from hdcoint.inference import arguments
from hdcoint.inference.bootstrap import Bootstrap
from hdcoint.inference.pairs import best_pairs
from hdcoint.inference.panel import Panel, listing
from hdcoint.inference.pvalues import close_call
from hdcoint.inference.results import p_equals, percent
from hdcoint.inference.robust import in_rows, verdict, visible
from hdcoint.robust import model
from hdcoint.robust.scan import check_dimensions

Check = dict[str, Any]

# The words name at most this many pairs.
MOST_PAIRS = 5


@parallel.one_blas_thread()
def check(panel: Panel, level: float, reps: int, seed: int) -> Check:
    level, reps, rng = arguments.level(level), arguments.count("reps", reps), arguments.generator(seed)
    n, t, whole = panel.n, panel.t, panel.n <= model.most_series(panel.t)
    check_dimensions(n, t)
    bootstrap = Bootstrap(panel, level, reps, rng, whole=whole, pairs=True)
    scan, test = best_pairs(bootstrap).to_dict(), verdict(bootstrap).to_dict() if whole else None
    keys = ("stat", "pvalue", "reject", "statistic", "visible_half_life")
    return {
        "N": n,
        "T": t,
        "level": level,
        "reps": reps,
        "panel": test and {key: test[key] for key in keys},
        "pairs": [
            dict(zip(scan["pairs"], row, strict=True)) for row in zip(*scan["pairs"].values(), strict=True)
        ],
        "pairs_found": scan["found"],
        "pairs_visible_half_life": scan["visible_half_life"],
        "stationary": scan["stationary"],
        "warnings": scan["warnings"],
        "notes": scan["notes"],
    }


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
        return (
            f"Evidence of cointegration among {n:,} series {at}: {test}."
            + " But read the warnings." * bool(found["warnings"])
        )
    if count:
        whole = f"The whole-panel test, which needs a faster relation, has {test}."
        return f"The scan finds {_pairs(count)} among {n:,} series {at}. {whole}"
    return f"No evidence of cointegration among {n:,} series {at}: {test}."


def _pairs(count: int) -> str:
    return f"{count:,} cointegrated pair{'s' * (count > 1)}" if count else "no cointegrated pair"


def spread(pair: Check) -> str:
    sign = "+" if pair["hedge_ratio"] < 0 else "−"
    return f"{pair['first']} {sign} {abs(pair['hedge_ratio']):.4g} × {pair['second']}"


def _pair(pair: Check) -> str:
    life = pair["half_life"]
    speed = (
        "no half-life"
        if life is None
        else "half-life under a row"
        if life < 1
        else f"half-life {in_rows(life)}"
    )
    return f"{spread(pair)} ({p_equals(pair['pvalue'])}, {speed})"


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
