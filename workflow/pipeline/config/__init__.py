"""Stage 1: join the config's files, and check the result."""
