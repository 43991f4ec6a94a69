"""The kinds of exhibit, and the config keys that each needs. Each is a function of that name."""

# In papers/figures.py.
FIGURES = {
    "airy_densities": ("ensemble", "r"),
    "bartlett": (),
    "data_spectra": ("datasets", "k"),
    "densities": ("experiments",),
    "factor_counts": ("datasets",),
    "mean_eigenvalue": ("experiments", "x"),
    "power_bound": ("experiments", "x"),
    "rank_counts": ("experiments",),
    "rate_bars": ("experiments", "x"),
    "rates": ("experiments", "x"),
    "series": ("datasets",),
    "spectra": ("experiments",),
}
# In papers/tables.py.
TABLES = {
    "airy_quantiles": ("ensemble", "r"),
    "extremes": ("experiments",),
    "johansen_tests": ("datasets",),
    "limits": ("experiments",),
    "panic": ("datasets", "reps"),
    "rank_table": ("experiments", "rows", "columns"),
    "rate_table": ("experiments", "rows", "columns"),
    "statistics": ("datasets", "k", "r", "probabilities"),
}
# What the kind needs its experiments to keep.
KEEPS = {"extremes": "totals", "power_bound": "change", "spectra": "spectrum"}
# The methods that the kind can show, where it cannot show them all.
METHODS = {
    "densities": ["bykhovskaya_gorin", "white_noise"],
    "rank_counts": ["select_rank"],
    "rank_table": ["select_rank"],
    "spectra": ["bykhovskaya_gorin", "johansen", "select_rank"],
}
