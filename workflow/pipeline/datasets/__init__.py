"""Stage 2: download the raw data, and read each data set."""
