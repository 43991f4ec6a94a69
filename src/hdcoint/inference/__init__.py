"""The tests, their p-values and their diagnostics."""
