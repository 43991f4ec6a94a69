"""Cheap signs that a panel is not what the tests assume. Each finding is a sentence for the user."""

import math
import re
from typing import NamedTuple

import numpy as np

from hdcoint import words
from hdcoint.canonical.regressors import demean
from hdcoint.inference.panel import Panel, dependent, listing


def _flat_ends(panel: Panel) -> list[str]:
    """Series that stand still at either end, as after a delisting or before a listing."""
    still = panel.values[1:] == panel.values[:-1]
    found = []
    for end, steps in (("last", still[::-1]), ("first", still)):
        runs = steps.argmin(axis=0)
        # A series that often stands still, like a policy rate, needs a longer run to be unusual.
        usual = (still.sum(axis=0) - runs + 1) / (len(still) - runs + 1)
        for i in np.flatnonzero((runs >= 4) & (usual**runs < 1e-4)):
            found.append(f"{panel.names[i]} is flat for its {end} {runs[i] + 1} rows")
    advice = "Stale or filled-in prices can pass for cointegration: drop the series, or shorten the sample."
    return [f"{listing(found)}. {advice}"] if found else []


def _pegged(panel: Panel) -> list[str]:
    """Series that keep coming back to one value. One that only stands still at an end is flat instead."""
    usual = panel.values == np.median(panel.values, axis=0)
    counts, arrivals = usual.sum(axis=0), usual[0] + (usual[1:] & ~usual[:-1]).sum(axis=0)
    found = [
        f"{panel.names[i]} has one value on {counts[i]} of {len(usual)} dates"
        for i in np.flatnonzero((2 * counts > len(usual)) & (arrivals > 1))
    ]
    advice = "A pegged series is stationary by itself, and that alone can make the test reject: drop it."
    return [f"{listing(found, 40)}. {advice}"] if found else []


def _fields(panel: Panel) -> list[str]:
    """Columns that their names show to be one asset's open, high, low and close, or volumes among prices."""
    assets: dict[tuple[str, ...], dict[str, str]] = {}
    volumes = []
    for name in panel.names:
        parts = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
        for field in {"open", "high", "low", "close"}.intersection(parts):
            stem = tuple(
                part for part in parts if part != field and not (part.isdecimal() and len(part) == 1)
            )
            assets.setdefault(stem, {})[field] = name
        volumes += [name] * bool(
            {"vol", "volume", "volumen"}.intersection(parts) and not {"low", "min", "high"} & {*parts}
        )
    found = []
    if same := [
        list(each.values()) for each in assets.values() if len(each) > 2 or each.keys() >= {"open", "close"}
    ]:
        found.append(
            f"{listing(same[0])} are fields of one asset{f', and {len(same) - 1} more have them too' * (len(same) > 1)}. "
            "They move together by construction, so a rejection says nothing. Test one price of each of several assets."
        )
    if 0 < len(volumes) < panel.n:
        found.append(
            f"These look like trading volumes among prices: {listing(volumes, 40)}. "
            "A volume is often stationary by itself, and that alone can make the test reject: drop them."
        )
    return found


def not_prices(panel: Panel) -> list[str]:
    """Columns that read correctly, but are not what the user meant to test."""
    return _fields(panel) + _pegged(panel) + _flat_ends(panel)


def growing_steps(panel: Panel) -> list[str]:
    """Positive series that grow severalfold, and whose steps grow with them."""
    levels, steps = panel.values[1:], abs(panel.differences)
    high = levels > np.median(levels, axis=0)
    level, step = ([(each * half).sum(axis=0) for half in (high, ~high)] for each in (levels, steps))
    growing = (panel.values > 0).all(axis=0) & (level[0] > 2 * level[1]) & (step[0] > 1.7 * step[1])
    if 2 * growing.sum() <= len(growing):
        return []
    return [
        "Most series take larger steps at higher levels, as prices do. "
        f"Take logarithms{'' if words.in_python() else ' (' + words.option('log') + ')'}, or growth can pass for cointegration."
    ]


def looks_like_returns(panel: Panel) -> list[str]:
    centred = demean(panel.values)
    persistence = np.einsum("ti,ti->i", centred[1:], centred[:-1]) / np.einsum("ti,ti->i", centred, centred)
    if (typical := np.median(persistence)) >= 0.3:
        return []
    return [
        f"These series look like returns (median autocorrelation {typical:.2f}), while the test expects "
        "levels such as log prices. On returns it rejects for no interesting reason."
    ]


def near_identity(names: tuple[str, ...], factor: np.ndarray) -> list[str]:
    """``factor`` is the triangular factor of the demeaned differences, and maybe of later columns."""
    factor = factor[: len(names), : len(names)]
    if not (groups := dependent(factor, 1e-3 * np.linalg.norm(factor, axis=0), names)):
        return []
    return [
        f"{'; '.join(map(listing, groups))} are almost exactly collinear. If one was computed from the others and "
        "rounded, the rounding error will pass for cointegration."
    ]


class Volatility(NamedTuple):
    pvalue: float
    ratio: float  # of the most turbulent tenth of the sample to the calmest

    @property
    def changes(self) -> bool:
        return self.pvalue < 0.001

    def describe(self) -> str:
        if not self.changes:
            return "There is no clear sign that volatility changes over the sample."
        return (
            f"Volatility changes over the sample: the most turbulent stretch is {self.ratio:.1f} times as "
            "volatile as the calmest. Asymptotic and simulated p-values can then be far too small."
        )


def volatility(differences: np.ndarray) -> Volatility:
    """Test whether the sizes of the dates' shocks are exchangeable, as they are under the null.

    A date's size is its leverage, which no linear mixing changes. Its ranks feed a CUSUM test, for
    breaks, and the first five autocorrelations, for clustering; Bonferroni joins the two.
    """
    t, n = differences.shape
    sample = demean(differences[:, :: math.ceil(n / 200)])  # 200 series show a common change well enough
    leverage = np.square(np.linalg.qr(sample)[0]).sum(axis=1)
    ranks = leverage.argsort().argsort() - (t - 1) / 2
    ranks /= np.linalg.norm(ranks)
    cusum = 2 * math.exp(-2 * abs(ranks.cumsum()).max() ** 2)
    clustering = sum(ranks[lag:] @ ranks[:-lag] for lag in range(1, 6)) * math.sqrt(t / 5)
    sizes = leverage / np.maximum(1 - leverage, 1e-12)
    stretches = [part.mean() for part in np.array_split(sizes, min(10, max(2, t // 10)))]
    pvalue = min(1, 2 * cusum, math.erfc(clustering / math.sqrt(2)))
    return Volatility(max(pvalue, 1e-8), math.sqrt(max(stretches) / min(stretches)))


def changing_volatility(shocks: np.ndarray, remedy: str | None) -> list[str]:
    """Without a remedy, the test allows for it."""
    return [f"{measured.describe()} {remedy}"] if remedy and (measured := volatility(shocks)).changes else []


def cautions(panel: Panel, factor: np.ndarray) -> list[str]:
    """What speaks against any test of cointegration."""
    return not_prices(panel) + looks_like_returns(panel) + near_identity(panel.names, factor)


def autocorrelated(differences: np.ndarray, k: int) -> float:
    """The share of series whose own differences are autocorrelated beyond lag k − 1, or 0 if that is harmless.

    A series counts when its partial autocorrelations at the next two lags pass a 1% test that allows for
    changing volatility. A few such series matter only if one has plain momentum: a relation gives the opposite.
    """
    sample = demean(differences[:, :: math.ceil(differences.shape[1] / 200)])
    t, n = sample.shape
    if t < 4 * k + 20:
        return 0
    lags = np.stack([sample[k + 1 - lag : t - lag].T for lag in (*range(1, k + 2), 0)], axis=2)
    # Relations also make differences autocorrelated, and with few series they can be allowed for.
    if 20 * n <= t:
        levels = np.linalg.qr(demean(sample.cumsum(axis=0)[k:-1]))[0]
        lags -= levels @ (levels.T @ lags)
    basis, factor = np.linalg.qr(lags[..., :-1])
    basis *= np.sign(factor.diagonal(axis1=1, axis2=2))[:, None]
    short, extra, now = basis[..., : k - 1], basis[..., k - 1 :], lags[..., -1:]
    terms = extra * (now - short @ (short.mT @ now))
    scores = terms.sum(axis=1) / (np.linalg.norm(terms, axis=1) + 1e-300)
    count = int((np.square(scores).sum(axis=1) > -2 * math.log(0.01)).sum())
    return count / n if count >= max(min(n, 3), n / 4) or scores.max() > 5.5 else 0


def failed_assumptions(differences: np.ndarray, k: int, remedy: str | None) -> dict[str, str]:
    """Which assumptions of the published test visibly fail, in a few words, each with its warning."""
    found = {}
    if texts := changing_volatility(differences, remedy):
        found["volatility changes"] = texts[0]
    if share := autocorrelated(differences, k):
        found["the series have short-run dynamics"] = (
            f"The differences of {share:.0%} of the series are autocorrelated beyond what k = {k} allows. "
            f"All three p-values can then be far too small. Use {words.robust_test()}."
        )
    return found
