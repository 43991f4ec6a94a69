"""The four papers, and where each exhibit stands in its paper."""

import re

PAPERS = {
    "bg22": "Bykhovskaya and Gorin (2022), Cointegration in large VARs",
    "bg25": "Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k)",
    "ow19": "Onatski and Wang (2019), Extreme canonical correlations and high-dimensional cointegration analysis",
    "bgk": "Bykhovskaya, Gorin and Kiss, Largevars",
}
# The exhibits whose id is not a number of the paper's.
PLACES = {
    "bg22_nongaussian": "§7.1",
    "bg22_white_noise": "§7.4",
    "bg25_limits": "Corollary 4",
    "bg25_power_bound": "Proposition 29",
    "ow19_table3_chi2": "§5 (χ² errors)",
    "ow19_fx_tests": "§6 (tests)",
    "ow19_panic": "§6 (PANIC)",
    "bgk_quantiles": "Tables 1–10",
    "bgk_sp100": "§4.1",
}


def place(exhibit: str) -> str:
    """Such as "Table 2". It is empty for an exhibit that is no paper's."""
    if numbered := re.fullmatch(rf"(?:{'|'.join(PAPERS)})_(fig|table)(\d+)", exhibit):
        return f"{'Figure' if numbered[1] == 'fig' else 'Table'} {numbered[2]}"
    return PLACES.get(exhibit, "")


def label(exhibit: str) -> str:
    """The place with its paper, such as "BG22 Table 2"."""
    where = place(exhibit)
    return where and f"{exhibit.partition('_')[0].upper()} {where}"
