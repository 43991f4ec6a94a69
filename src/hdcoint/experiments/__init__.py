"""Monte Carlo experiments. The folders are the stages that an experiment passes through:

1. ``spec`` checks the experiment as it is written, and builds its cells and tests.
2. ``processes`` has the models that draw a cell's panels.
3. ``engine`` draws the panels, and measures on each what the tests need.
4. ``methods`` has a file for each built-in test. ``user``, beside it, makes a user's function a test or a process.
5. ``summary`` turns the measured draws into rates, tables and plots.

``run`` is the way in from Python, and ``workers`` spreads its draws over the cores.
"""

from typing import Any

# A piece of the config, as it was written. The modules here turn it into typed objects.
Spec = dict[str, Any]
# The schemas allow this many draws. One number for each takes 800 MB.
MOST_DRAWS = 100_000_000
