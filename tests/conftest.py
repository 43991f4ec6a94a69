import gc
import os

for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"
os.environ["MPLBACKEND"] = "agg"
# As in the command and in the workflow's jobs, the garbage collector seldom goes through the libraries' objects.
gc.set_threshold(100_000)

from pathlib import Path  # noqa: E402

import pytest  # noqa: E402
from hypothesis import settings  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parents[1]


def pytest_collection_modifyitems(items):
    """The tests that run Snakemake take longest. They go first, so that no core waits for one of them at the end."""
    items.sort(
        key=lambda item: (
            item.path.name not in ("test_runs.py", "test_workbench.py"),
            item.path.parent.name != "workflow",
        )
    )


@pytest.fixture(scope="session")
def real_data():
    """Load the logs of a downloaded data set, or skip the test when its file is not at hand."""
    import numpy as np

    from papers import catalogue, sources

    def load(name):
        for folder in (ROOT / "data/raw", os.environ.get("HDCOINT_DATA_MIRROR")):
            if folder and (path := Path(folder) / catalogue.DOWNLOADS[name].file).exists():
                return np.log(sources.prepare(name, path))
        pytest.skip(f"{name} is neither in data/raw nor in HDCOINT_DATA_MIRROR")

    return load
