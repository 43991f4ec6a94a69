"""Beside stage 4: a user's own functions, as further processes and methods."""
