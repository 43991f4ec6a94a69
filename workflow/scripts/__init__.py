"""One script per rule. Each takes the resolved config, the scale, and then the rule's own arguments."""

import atexit
import gc

# Most of a short job is the loading of libraries. The collector would go through their objects again and again,
# and once more at the exit.
gc.set_threshold(100_000)
atexit.register(gc.freeze)
