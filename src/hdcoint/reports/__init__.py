"""Whole answers on one panel: from a file, through the tests, to words and pages."""
