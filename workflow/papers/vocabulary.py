"""The fixed words of the scorecard's columns ``verdict``, ``kind`` and ``reading``."""

MATCH = "match"
# Pages and tables say this of a claim that is beyond its bound, by no more than the tolerance.
NARROW_MATCH = "match, within the tolerance"
DIFFERS = "differs"
NOT_COMPARABLE = "not comparable"
# Only scorecard_reasons.csv has this, for an exhibit that has no current results.
NOT_RUN = "not run"

# The kinds of row: a number that a paper prints, and a statement in its prose.
NUMBER = "number"
CLAIM = "claim"
# A number that the paper prints twice shows in both tables. Its second row has this kind, and does not count.
REPEAT = "repeat"

# A row is of a run under the paper's text, or of one under conventions that were found by search.
TEXT = "text"
INFERRED = "inferred"
