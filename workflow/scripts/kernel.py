"""Start a notebook's kernel, with the settings that all jobs have."""

from ipykernel.kernelapp import launch_new_instance

if __name__ == "__main__":
    launch_new_instance()
