"""Stage 2: the processes that draw panels."""
