"""Start a notebook's kernel in the way that every job starts."""

import gc
import os
import sys

from pipeline import warm

if __name__ == "__main__":
    warm.hand_over("pipeline.pages.kernel", int(os.environ.get("JPY_PARENT_PID", "0")))
    # Where these were loaded before the kernel, they could not see that they are in a notebook.
    if matplotlib := sys.modules.get("matplotlib"):
        matplotlib.use("module://matplotlib_inline.backend_inline")
    if pandas := sys.modules.get("pandas"):
        pandas.set_option("display.max_columns", 20)
    gc.set_threshold(100_000)
    from ipykernel.kernelapp import launch_new_instance

    launch_new_instance()
