"""The searches of our own tests. Each compares the data's statistics with those of the null model's draws."""
