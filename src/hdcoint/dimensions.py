"""The limit on a panel's length that several floors of the library share."""

# Our own tests refuse a panel with fewer differences than this. Other refusals offer the scan only from here on.
LEAST_DATES = 20
