"""Every chosen number that can move a p-value, a rank or a find of our own methods. docs/robust.md defines those methods.

Each comment ends with the number's origin:

- [simulation]: tuned on simulated panels, and on placebos of the shipped data sets.
- [real panels]: tuned so too, but after a look at ten real panels that are known to be cointegrated.
- [cost]: a bound on time or memory.
- [calendar] or a source: not tuned.

The window of the volatility weights is in `canonical/whitening.py`, and the most lags of the second opinion are in
`inference/johansen/vecm.py`, because Johansen's test shares those. It also shares the two that read a calendar from
the dates, in `panels/spacing.py`. A number that only shapes a description or a warning
stands in its own module.
"""

# THE SIZE OF A NULL MODEL

# One model needs more than this many differences for each series. [simulation]
LEAST_RATIO = 3
# One model holds at most this many series. [cost]
MOST_IN_MODEL = 1000
# A wider panel is cut into groups, which have at least this many differences for each series. [simulation]
GROUP_RATIO = 5
# A group holds at most this many series. [cost]
MOST_IN_GROUP = 200

# STANDARDISING

# A bad tick lies more than this many median steps from both its neighbours. [simulation]
TICK_STEPS = 12
# Its two jumps also make more than this share of the series' squared steps. [simulation]
TICK_SHARE = 1 / 4

# A shared autocorrelation above this is filtered out first, as it would bias the fit of the lags badly. [simulation]
MOMENTUM = 0.5
# At most this many such roots are filtered out. [simulation]
MOMENTUM_ROUNDS = 2

# The lengths of a week, a day or a year, in the rows of usual data. [calendar]
PERIODS = (4, 5, 7, 12, 24, 52)
# A period is tried if the sample has at least this many of its cycles. [simulation]
LEAST_CYCLES = 4
# Seasonal dummies must explain this many standard deviations more than chance would. [simulation]
SEASON_SIGNIFICANCE = 4
# A seasonal frequency is judged against its neighbours. Each side has one for this many dates. [simulation]
DATES_PER_NEIGHBOUR = 25
# Each side has this many neighbours besides. [simulation]
LEAST_NEIGHBOURS = 3

# Long swings are measured on the sums of this many changes. [simulation]
SWING_SPAN = 20
# They are measured only in a sample of at least this many such spans. [simulation]
LEAST_SPANS = 4
# The trend bends if the measure of swings exceeds this. [real panels]
BENT = 2.5
# The drift is then a polynomial of this degree. [simulation]
BEND_DEGREE = 3
# Above this measure of swings, the statistics that they mislead most are held back. [real panels]
STEADY = 1.3
# Long swings predict the changes, and no draw has them in full. So the data's likelihood ratio is divided by this. [simulation]
HANDICAP = 1.25
# Up to this many series, spreads are also tested about a constant. With more, the trend costs little power. [real panels]
MOST_ABOUT_CONSTANT = 12

# THE LAGS

# The most shared lags in a run from lag 1. [simulation]
MOST_SHARED_LAGS = 10
# A short sample gets one shared lag, and another for each this many dates. [simulation]
DATES_PER_SHARED_LAG = 25
# The seasonal lags, of which one set may join the run. [calendar]
SEASONAL_LAGS = ((4,), (5,), (7,), (12,), (12, 13))
# A seasonal lag is tried if the sample is more than this many times as long. [simulation]
DATES_PER_SEASONAL_LAG = 6
# The shared lags are chosen with this share of BIC's penalty. [simulation]
BIC_SHARE = 1 / 2
# The criterion stops early on the geometric tail of a moving average, so a run gets this many more lags. [simulation]
TAIL_LAGS = 1
# The run gets this many instead if the first autocorrelation is negative. [simulation]
NEGATIVE_TAIL_LAGS = 2

# The most own lags. [simulation]
MOST_OWN_LAGS = 6
# The fewest own lags. [simulation]
LEAST_OWN_LAGS = 2
# A sample gets another own lag for each this many dates. [simulation]
DATES_PER_OWN_LAG = 100
# The own lags take this many rounds of feasible generalised least squares. [simulation]
GLS_ROUNDS = 2
# A series keeps its own coefficients unshrunk if they stand out at this level, divided by N. [simulation]
OUTLIER_LEVEL = 0.05
# A singular value of the other series' coefficients is kept if it exceeds the edge of the noise by this. [simulation]
OWN_SPIKE_MARGIN = 0.5

# The most cross lags. [simulation]
MOST_CROSS_LAGS = 2
# A cross lag after the first needs this many dates for each coefficient of an equation. [simulation]
DATES_PER_CROSS_COEFFICIENT = 3
# From this many series on, the shared part of a cross lag is biased, and is left to the shared lags. [simulation]
LEAST_FOR_CROSS_BIAS = 6
# A part of a cross lag is kept if its sum of squares exceeds that of noise by this many standard deviations. [simulation]
BULK_MARGIN = 2.0
# A single eigenvalue is kept if it exceeds the edge of the noise by this many standard deviations. [simulation]
CROSS_SPIKE_MARGIN = 1.0
# This share of the noise is taken off the cross lags. Taking it all off over-rejects slightly. [simulation]
NOISE_SHARE = 0.9

# A fitted filter is damped to a largest root of 1 − ROOT_GAP/T. [simulation]
ROOT_GAP = 2
# A fit has no plain relations and no cross lags if those relations leave less than this share of a lag's variance. [simulation]
LEAST_LEFT = 0.1
# Nor has it if a series' residuals would have this many times its variance. [simulation]
WORST_FIT = 1.5

# PLAIN RELATIONS
# Minus a Dickey–Fuller t is close to normal under a unit root. These give the bound that a plain relation passes.

# The mean of that law is this, times the square root of the number of terms in the trend. [real panels]
DICKEY_FULLER_MEAN = 1.55
# The standard deviation of that law. [real panels]
DICKEY_FULLER_STD = 0.75
# In a short sample, the bound widens by the factor 1 + DICKEY_FULLER_WIDENING/T. [real panels]
DICKEY_FULLER_WIDENING = 10
# The bound is that for the best of this many times as many candidates as there are. [real panels]
PLAIN_STRICTNESS = 10
# The fit takes at most one plain relation for this many dates. [simulation]
DATES_PER_PLAIN_RELATION = 10

# THE PANEL TEST AND THE DRAWS

# The panel's likelihood ratio allows for this many combinations of the lagged changes. [simulation]
PREDICTORS = 3
# The slow waves of N series are the first WAVES_PER_SERIES · N + T/DATES_PER_WAVE cosines. [real panels]
WAVES_PER_SERIES = 4
DATES_PER_WAVE = 12
# A misfit of the lags moves the log of a variance ratio by about this, so the data's is lowered by it. [simulation]
MISFIT = 0.05
# A test that may stop early looks at its p-value after these numbers of draws. [cost]
LOOKS = (8, 19, 59, 199, 399)
# It stops when the p-value is this many standard errors, and one draw, from the level. [simulation]
SETTLED_ERRORS = 3
# A statistic is far beyond the draws if its log is this many of their standard deviations above their mean. [cost]
FAR_BEYOND = 4
# From this N²T on, draws are costly. They then stop once every search is far from significant. [cost]
COSTLY = 1e8
# They never stop before this many. [cost]
LEAST_BEFORE_STOP = 59
# Nor do they stop before this many of them lie beyond the critical value. [cost]
TAIL_BEFORE_STOP = 3
# A clear rejection never stops them before this many. [cost]
LEAST_BEFORE_REJECTION = 39
# Nor does it before the least possible p-value is this many times smaller than the level. [cost]
TAIL_BEFORE_REJECTION = 2
# Where draws are saved, this many lie beyond the critical value: in a costly check, and in the second opinion's rank. [cost]
ENOUGH_IN_TAIL = 10
# A costly check makes at least this many draws. [cost]
LEAST_COSTLY_DRAWS = 199

# THE RANK

# The wave test filters out √(T/WAVE_LAG_DATES) shared lags, and at most MOST_WAVE_LAGS. [simulation]
WAVE_LAG_DATES = 10
MOST_WAVE_LAGS = 6
# The waves lean towards a relation when their p-value is at most this. [real panels]
LEANING = 0.3
# The panel test may then take a trend away, at this share of the level. [simulation]
STAGE_SHARE = 1 / 2

# THE SCANS

# The pilot has one draw for this many of the test's. [simulation]
DRAWS_PER_PILOT = 3
# The pilot has at least this many draws, and just this many where draws are costly. [simulation]
LEAST_PILOT = 40
# Only this many of the data's best pairs get a q-value below 1. [cost]
MOST_TALLIED = 200_000

# THE SECOND OPINION AND THE HOLD-OUT

# The second opinion is given on at most this many series. [simulation]
MOST_FOR_OPINION = 12
# It needs T ≥ OPINION_RATIO · N + OPINION_SPARE. [simulation]
OPINION_RATIO = 4
OPINION_SPARE = 8
# It has seasonal dummies if the sample is longer than that by this many cycles. [simulation]
OPINION_CYCLES = 2
# AIC stops too early on a moving average, so it takes this many more lags. [simulation]
OPINION_EXTRA_LAGS = 1

# A spread has not lasted if its later line gets this many of its early standard deviations from its early one. [simulation]
FAR_DRIFT = 4
# A hold-out tests this many of the best pairs, and as many baskets. [cost]
MOST_HELD_OUT = 200
