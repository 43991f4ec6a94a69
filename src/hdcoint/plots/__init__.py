"""Figures of spectra and series, in one theme. They know nothing of the tests, so a result can draw itself."""
