"""How a measure reads in a table and on an axis, and to how many digits."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from hdcoint.experiments.summary.accuracy import BIAS, COVERAGE, LOW, MISSING, RMSE

# The start of the names of the ten measures that count p-values by tenths.
TENTH = "pvalue_tenth_"
# A share in per cent has one decimal. It has none from this error on, and two below that one, which would print as 0.0.
WHOLE_PER_CENT_FROM = 10
TWO_DECIMALS_BELOW = 0.05
# Any other number ends at the first digit of its error, or at the second if the first is below this. It is a judgement.
SECOND_DIGIT_BELOW = 3
# A number without an error has this many significant digits.
EXACT_DIGITS = 4
# A number is written with an exponent if its last digit lies more than this many places from the decimal point.
MOST_PLACES = 6


@dataclass(frozen=True)
class Label:
    measure: str
    heading: str  # of a table
    axis: str  # of a figure
    share: bool = False  # whether it is shown in per cent

    @property
    def scale(self) -> int:
        return 100 if self.share else 1

    def printed(self, value: float, se: float) -> tuple[str, str]:
        """The value and its error, as a paper prints them. Either is empty if it is not known."""
        if self.share:
            return per_cent(100 * value, 100 * se)
        return rounded(value, se)

    def estimate(self, value: float, se: float) -> str:
        """The value, with its error in brackets."""
        shown, error = self.printed(value, se)
        return f"{shown} ({error})" if error else shown


_BUILT_IN = [
    Label("rejection_rate", "Rejections (%)", "rejection rate (%)", share=True),
    Label("adjusted_rate", "Size-adjusted rejections (%)", "size-adjusted rate (%)", share=True),
    Label("rank_right", "Rank right (%)", "rank right (%)", share=True),
    Label("rank_over", "Rank too high (%)", "rank too high (%)", share=True),
    Label("rank_under", "Rank too low (%)", "rank too low (%)", share=True),
    Label("angle", "Largest angle to the true relations (degrees)", "largest angle (degrees)"),
    Label("failed", "Failed draws (%)", "failed draws (%)", share=True),
]
BUILT_IN = {label.measure: label for label in _BUILT_IN}


def label_of(measure: str, others: Collection[str]) -> Label:
    """``others`` are the experiment's measures. They tell a coverage from a number that a user has named like one."""
    if measure in BUILT_IN:
        return BUILT_IN[measure]
    if measure.startswith(TENTH):
        text = f"p-values in tenth {measure.removeprefix(TENTH)} (%)"
        return Label(measure, f"Null {text}", text, share=True)
    number, _, _ = measure.rpartition("_")
    if measure.endswith(COVERAGE) and number + LOW in others:
        return Label(measure, f"Coverage of {number} (%)", f"coverage of {number} (%)", share=True)
    if measure.endswith(MISSING) and (number + BIAS in others or number + COVERAGE in others):
        return Label(measure, f"Draws without {number} (%)", f"draws without {number} (%)", share=True)
    if measure.endswith(BIAS):
        return Label(measure, f"Bias of {number}", f"bias of {number}")
    if measure.endswith(RMSE):
        return Label(measure, f"RMSE of {number}", f"RMSE of {number}")
    return Label(measure, f"Mean of {measure}", f"mean of {measure}")


def per_cent(value: float, se: float) -> tuple[str, str]:
    if se >= WHOLE_PER_CENT_FROM:
        return _fixed(value, se, decimals=0)
    if 0 < se < TWO_DECIMALS_BELOW:
        return _fixed(value, se, decimals=2)
    return _fixed(value, se, decimals=1)


def rounded(value: float, se: float) -> tuple[str, str]:
    """A number and its error, both to the digit that the error allows."""
    if math.isnan(value):
        return "", ""
    # An error far below the value's last digits comes from rounding alone, as in the mean of a constant.
    if not math.isfinite(se) or se <= 1e-12 * abs(value):
        return f"{value:.{EXACT_DIGITS}g}", "0" if math.isfinite(se) else ""
    first_place = math.floor(math.log10(se))
    first_digit = se / 10.0**first_place
    last_place = first_place - 1 if first_digit < SECOND_DIGIT_BELOW else first_place
    if abs(last_place) <= MOST_PLACES:
        return _fixed(round(value, -last_place), round(se, -last_place), decimals=max(-last_place, 0))
    value_place = math.floor(math.log10(max(abs(value), se)))
    return f"{value:.{value_place - last_place}e}", f"{se:.{first_place - last_place}e}"


def _fixed(value: float, se: float, decimals: int) -> tuple[str, str]:
    # The format's "z" prints a negative zero as 0.
    shown, error = ("" if math.isnan(number) else f"{number:z.{decimals}f}" for number in (value, se))
    return shown, error
