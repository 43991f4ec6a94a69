"""Where the data sets come from. docs/data.md gives their terms."""

from typing import NamedTuple


class Download(NamedTuple):
    url: str
    sha256: str

    @property
    def file(self) -> str:
        return self.url.rpartition("/")[2]


HOST = "https://raw.githubusercontent.com"
DOWNLOADS = {
    "sp100": Download(
        f"{HOST}/cran/Largevars/263d7357e83bab691022370a74a07c222ba31115/data/s_p100_price.rda",
        "3f7c91c05e20fdb86af3be5e60258cad568739a3113e9b55cc6b4812a2ee0dd6",
    ),
    "crypto": Download(
        f"{HOST}/QuantLet/CryptoDynamics/db4b91f35768b38ec8f9ecd681c2837227afcaf5/CryptoDynamics_Series/price.csv",
        "f97e7bdcea3923812f9fa4e63012841e326c4f66f3687cf4ff604a0ec6721d0a",
    ),
    "fx_quarterly": Download(
        f"{HOST}/faf-econ/currency_crisis_monitor/009b05f11dc5d0ee2fbb030e7368511fca9c69ed/ierp.RDS",
        "5690b045909a39e170921501791952d658db6247f363d20083bfb6cedd4eda40",
    ),
    "fx_weekly": Download(
        f"{HOST}/AndriiKyfak/Study-project-complex-graph-on-RUB-USD-rates/"
        "87ad37a5f298d9c2215c25b9e792988dfa6afe4b/full_xru_d_csv_row.zip",
        "c347b7d4df9b7b48841ee8aad21258535d6c47fa179a2beebc858b0d449e1f75",
    ),
    "energy_curves": Download(
        f"{HOST}/cran/RTL/27a061b5ae79bd8f8d8cfa0a1e6cb4d1db45dfcf/data/dfwide.rda",
        "57344a634fc634f5686595cbb871dc248510ba4f9a5bfe7edd7b69a524960460",
    ),
    "fed_yields": Download(
        f"{HOST}/cran/YieldCurve/606ee5f1f17c146e827caca2d2e1226d49ed07d5/data/FedYieldCurve.rda",
        "a3f6478d0257c94063bb8de8f69be59b769dbaee96fe752ca738a0a30ac2db6e",
    ),
}
CREDITS = {
    "sp100": "Weekly adjusted closes from Yahoo! Finance, 2010–2019, as shipped by Bykhovskaya, Gorin and Kiss in Largevars.",
    "crypto": "Daily prices collected by Keilbar and Zhang (2021), October 2017 to October 2019.",
    "fx_quarterly": (
        "End-of-quarter US dollar rates of 17 currencies, 1973–1998, from the IMF's International Financial "
        "Statistics. This is a later vintage than OW19's."
    ),
    "fx_weekly": (
        "Weekly US dollar rates of 17 currencies, 1981–1998, from the Bank for International Settlements. "
        "This is a substitute for OW19's Federal Reserve H.10 quotes, so the numbers are not comparable with theirs. "
        "The series have country codes: AT is the Austrian schilling, which was pegged to the mark, DE."
    ),
    "energy_curves": (
        "Weekly settlement prices of the first twelve futures on WTI crude (CL), Brent (BRN), heating oil (HO), gasoline (RB) "
        "and natural gas (NG), 2007–2019, from the exchanges, as shipped by Philippe Cote in the R package RTL. "
        "CL01 is the nearest contract and CL12 the twelfth, so each series moves to a new contract every month. Gasoline "
        "and natural gas are dearer for some months of delivery, so their spreads revert partly by the calendar."
    ),
    "fed_yields": (
        "Monthly constant-maturity yields of US Treasuries in per cent, 1982–2012, from the Federal Reserve, "
        "as shipped by Sergio Guirreri in the R package YieldCurve."
    ),
    "us_macro": (
        "Ten quarterly US series, 1959–2009, from FRED and the Bureau of Labor Statistics, as compiled by "
        "Skipper Seabold for statsmodels. Public domain."
    ),
    "bgk_example": "Simulated, not real data: the draw of the VAR(2) in BGK §4.2, from R's random numbers with the seed 333.",
    "simulated_var2": (
        "Simulated, not real data: one draw of the VAR(2) in BGK §4.2. Its two true relations are X1 − 0.889 × X2 and "
        "X4 − 0.889 × X5. Any find among other series is a false alarm."
    ),
}
# The data sets whose series are points on curves, in the order of maturity. A name's leading letters tell the curve.
CURVES = ("energy_curves", "fed_yields")
# The sources that are no real data.
SIMULATED = ("simulated_var2", "bgk_example")
