"""Stage 3: download the raw data, and read each data set."""
