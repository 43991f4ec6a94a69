"""Stage 4: write tables, figures and the record of a run."""
