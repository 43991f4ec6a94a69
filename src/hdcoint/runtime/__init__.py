"""Where the code runs: the cores, the console, and whether the user is in Python, the command or the config."""
