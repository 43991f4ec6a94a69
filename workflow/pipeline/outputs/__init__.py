"""Stage 5: write tables, figures and the record of a run."""
