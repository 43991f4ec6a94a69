"""The four papers, and where each exhibit stands in its paper."""

import re

PAPERS = {
    "bg22": "Bykhovskaya and Gorin (2022), Cointegration in large VARs",
    "bg25": "Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k)",
    "ow19": "Onatski and Wang (2019), Extreme canonical correlations and high-dimensional cointegration analysis",
    "bgk": "Bykhovskaya, Gorin and Kiss, Largevars",
}
# The id of an exhibit that has a number in its paper, such as bg22_table2.
NUMBERED = re.compile(rf"(?:{'|'.join(PAPERS)})_(?P<sort>fig|table)(?P<number>\d+)")
# The exhibits whose id is not a number of the paper's.
PLACES = {
    "bg22_nongaussian": "§7.1",
    "bg22_white_noise": "§7.4",
    "bg22_remarks": "§1, §5.2 and §7.3 (remarks)",
    "bg22_table2_inferred": "Table 2 (inferred reading)",
    "bg25_remarks": "Theorem 3 and Corollary 30",
    "bg25_sums_size": "Theorem 9 (size for each r)",
    "bg25_sums_power": "Theorem 9 (power for each r)",
    "bg25_limits": "Corollary 4",
    "bg25_power_bound": "Proposition 29",
    "ow19_table3_chi2": "§5 (χ² errors)",
    "ow19_remarks": "§4 and §5 (remarks)",
    "ow19_table3_inferred": "Table 3 (inferred reading)",
    "ow19_table4_inferred": "Table 4 (inferred reading)",
    "ow19_fx_inferred": "§6 (inferred reading)",
    "ow19_fx_tests": "§6 (tests)",
    "ow19_panic": "§6 (PANIC)",
    "bgk_quantiles": "Tables 1–10",
    "bgk_sp100": "§4.1",
}


def place(exhibit: str) -> str:
    """The exhibit's place in its paper, such as "Table 2". It is empty for an exhibit that is no paper's."""
    numbered = NUMBERED.fullmatch(exhibit)
    if not numbered:
        return PLACES.get(exhibit, "")
    noun = "Figure" if numbered["sort"] == "fig" else "Table"
    return f"{noun} {numbered['number']}"


def label(exhibit: str) -> str:
    """The place with its paper, such as "BG22 Table 2". It is empty for an exhibit that is no paper's."""
    where = place(exhibit)
    if not where:
        return ""
    paper = exhibit.partition("_")[0]
    return f"{paper.upper()} {where}"
