"""Stage 1: check an experiment as it is written, and build its cells and tests."""
