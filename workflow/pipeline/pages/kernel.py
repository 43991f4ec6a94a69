"""Start a notebook's kernel, with the garbage collector set as for every job."""

import gc

if __name__ == "__main__":
    gc.set_threshold(100_000)
    from ipykernel.kernelapp import launch_new_instance

    launch_new_instance()
