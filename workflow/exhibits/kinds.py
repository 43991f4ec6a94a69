"""The kinds of exhibit, and the config keys that each needs. Each is a function of that name."""

# In exhibits/figures.py.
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
# In exhibits/tables.py.
TABLES = {
    "airy_quantiles": ("ensemble", "r"),
    "extremes": ("experiments",),
    "johansen_tests": ("datasets",),
    "limits": ("experiments",),
    "panic": ("datasets", "reps"),
    "rank_table": ("experiments", "rows", "columns"),
    "rate_table": ("experiments", "rows", "columns"),
    "statistics": ("datasets", "k", "r", "probabilities"),
    "verdicts": ("datasets",),
}
# In exhibits/inferred.py. Each repeats a table of a paper under conventions that the paper does not state.
INFERRED = {
    "higher_critical_value": ("reps",),
    "longer_sample": ("reps",),
    "noisy_peg": ("datasets", "reps"),
    "quoted_sizes": ("reps",),
}
# A table of remarks is the list of its claims, which papers/claims measures.
REMARKS = "remarks"
TABLES |= INFERRED | {REMARKS: ("reps",)}
# The kinds that make their own draws, in the job that makes the table.
SIMULATE = (*INFERRED, REMARKS)
# The kinds that read a data set's analysis.
READ_ANALYSIS = ("statistics", "verdicts")
# The kinds that read only the first of their data sets, or of their orders k.
READ_FIRST = ("noisy_peg", "panic", "series", "statistics")
# The kinds that take a ``measure``.
SHOW_A_MEASURE = ("rates", "rate_bars", "rate_table")
# What the kind needs its experiments to keep.
KEEPS = {"power_bound": "change", "spectra": "spectrum"}
# The kinds that need the smallest eigenvalue, or sums over all of them.
READ_TOTALS = ("extremes", "limits")
# What the kind needs a test to show (`Method.shows`), beyond its rate.
NEEDS = {
    "densities": "statistic",
    "extremes": "spectrum",
    "limits": "spectrum",
    "mean_eigenvalue": "eigenvalues",
    "power_bound": "eigenvalues",
    "rank_counts": "rank",
    "rank_table": "rank",
    "spectra": "spectrum",
}
# The kinds that compare with the Π of the process.
READ_PI = ("power_bound", "rank_counts", "rank_table")
