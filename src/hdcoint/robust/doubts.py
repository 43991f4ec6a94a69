"""What our own tests refuse in a panel, and what they warn of."""

import numpy as np

from hdcoint.panels.faults import row_name
from hdcoint.panels.panel import Panel
from hdcoint.panels.symptoms import growing_steps
from hdcoint.robust.null import bad_ticks, model
from hdcoint.robust.null.model import NullModel
from hdcoint.text import listing

# A fitted root above this gets a warning, as the differences are then close to a random walk. It is a judgement.
PERSISTENT = 0.98
# The series' units may differ by this many powers of ten. A float holds 308, and a hedge ratio needs some room.
MOST_DECADES = 280


def check_units(panel: Panel) -> None:
    """Refuse series whose units differ so much that a float could not hold their hedge ratio."""
    if np.ptp(np.log10(panel.scale)) <= MOST_DECADES:
        return

    def size_of(column: np.intp) -> str:
        return f"{panel.names[column]} is near {panel.scale[column]:.0e}"

    raise ValueError(
        f"{size_of(panel.scale.argmax())} and {size_of(panel.scale.argmin())}, so their weights in a spread would "
        "overflow. Rescale them."
    )


def identities(panel: Panel) -> list[str]:
    """Refuse an exact identity, and warn of a near one. In a wide panel, only those within a pair can be told."""
    if panel.n > model.most_series(panel.t):
        return panel.near_identical_pairs
    panel.decomposed(1)  # This raises on an exact identity.
    return panel.near_identity


def of_data(panel: Panel) -> list[str]:
    """The warnings that need no model."""
    consequence = "It would pass for mean reversion, so the robust test and the scan interpolate that row."
    return panel.not_prices + of_bad_ticks(panel, consequence) + growing_steps(panel.values * panel.scale)


def of_bad_ticks(panel: Panel, consequence: str) -> list[str]:
    rows, columns = bad_ticks.find(panel.differences)
    places = [
        f"{panel.names[column]} (row {row_name(panel.dates, row)})"
        for row, column in zip(rows, columns, strict=True)
    ]
    if not places:
        return []
    return [f"One value jumps far away and straight back in {listing(places)}. {consequence}"]


def of_model(panel: Panel, fitted: NullModel) -> list[str]:
    """The warnings that depend on the fitted null model."""
    warnings = []
    # Strong seasons would look like returns too, and so does the one spread that a user hopes to see revert.
    if fitted.standardised.period == 1 and panel.n > 1:
        warnings += panel.like_returns
    if fitted.root > PERSISTENT:
        warnings.append(
            "The differences of some series are themselves close to a random walk, or explosive: their fitted filter "
            f"has a root of {fitted.root:.3f}, and is held below 1. The p-values are rough. If the series grow "
            "exponentially, take logarithms; if they are integrated twice, pass their differences."
        )
    else:
        warnings += panel.beyond_unit_roots
    return warnings
