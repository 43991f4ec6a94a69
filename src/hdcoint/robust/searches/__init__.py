"""The searches of our own tests. Each compares the data's statistics with those of the null model's draws.

They work on arrays alone, so an experiment that calls them loads neither pandas nor the reader.
"""
