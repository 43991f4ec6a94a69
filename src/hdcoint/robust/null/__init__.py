"""The null model of our own tests: a fit of the panel that has no cointegration, and its draws. Start with `model`."""
