"""How to read Johansen's table: where it seems to contradict itself, and the estimates at its rank."""

import numpy as np
import pandas as pd

from hdcoint.canonical.bases import textbook_basis
from hdcoint.inference.pvalues import leading_rejections
from hdcoint.inference.results import printed_table
from hdcoint.runtime.option_names import in_python, option
from hdcoint.text import listing

# A table of estimates has at most this many rows.
MOST_ROWS = 20


def disagreements(trace_pvalues: np.ndarray, max_eig_pvalues: np.ndarray, level: float) -> list[str]:
    """A sentence if the two tests select different ranks, and one if a trace test rejects after the sequence has stopped."""
    rank = leading_rejections(trace_pvalues, level)
    by_max_eig = leading_rejections(max_eig_pvalues, level)
    found = []
    if by_max_eig != rank and not np.isnan(max_eig_pvalues).all():
        if by_max_eig < rank:
            reason = (
                "The trace adds up all the remaining eigenvalues, so it sees several weak relations better."
            )
        else:
            reason = "They look at one eigenvalue at a time, so they see a single strong relation better."
        found.append(
            f"The max-eigenvalue tests would select rank {by_max_eig}, and not {rank}. {reason} The usual choice is "
            "the trace's, but the rank is in doubt: see whether your conclusions hold at both."
        )
    later = [null for null in range(rank + 1, len(trace_pvalues)) if trace_pvalues[null] <= level]
    if later:
        found.append(
            f"The trace also rejects rank <= {listing(later)}, which does not count. The sequence stops at the first "
            f"test that does not reject, rank <= {rank}, and each later one assumes that all before it rejected."
        )
    return found


def estimates(alpha: pd.DataFrame, beta: pd.DataFrame, rank: int, sizes: np.ndarray) -> list[str]:
    """The first ``rank`` columns of β and α, with each relation solved for one series."""
    if rank == 0:
        return []
    n = len(alpha)
    span = beta.iloc[:, :rank]
    basis, own = textbook_basis(span.to_numpy()[:n], sizes)
    # A change of basis leaves αβ′ as it is.
    change = span.to_numpy()[own]
    solved = pd.DataFrame(span.to_numpy() @ np.linalg.inv(change), span.index, span.columns)
    solved.iloc[:n] = basis
    loadings = pd.DataFrame(alpha.to_numpy()[:, :rank] @ change.T, alpha.index, span.columns)
    fit = f"{'fit_vecm' if in_python() else 'hdcoint fit'} with {option('rank', rank)}"
    return [
        "",
        f"The relations at rank {rank} (beta), each solved for one series:",
        *printed_table(solved.map(_number), MOST_ROWS),
        "How each series responds to each of them (alpha):",
        *printed_table(loadings.map(_number), MOST_ROWS),
        "The fields beta and alpha keep Johansen's own basis. For this one, with standard errors, equations and "
        f"forecasts, use {fit}, and the same k, deterministic terms and seasons.",
    ]


def _number(value: float) -> str:
    return f"{value + 0:.4g}"  # adding 0 drops the sign of −0
