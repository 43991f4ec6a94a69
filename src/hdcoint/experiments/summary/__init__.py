"""Stage 5: turn the measured draws into outcomes, scores, tables and plots."""
