"""A user's own functions, as further processes and methods."""
