"""One test on a large panel, and the command's start-up, on one thread: python benchmarks/size.py"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import multiprocessing
import resource
import subprocess
import sys
import tempfile
import time

import numpy as np
import pandas as pd

import baseline
import hdcoint


def one_test(method: str, n: int, t: int) -> tuple[float, float, float]:
    """Seconds, the process's peak memory in GB, and the largest eigenvalue."""
    x = baseline.random_walks(n, t, np.random.default_rng(0))
    import scipy.linalg  # noqa: F401 (loading is not part of the work)

    test = hdcoint.bykhovskaya_gorin
    started = time.perf_counter()
    values = test(x, k=2).eigenvalues if method == "hdcoint" else baseline.eigenvalues(x, 2)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - started, peak / 1e9, values[0]


def command() -> None:
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        prices = np.exp(baseline.random_walks(92, 521, np.random.default_rng(0)) / 30)
        pd.DataFrame(prices, pd.date_range("2010", periods=522, freq="W", name="date")).add_prefix(
            "S"
        ).to_csv(file.name)
        runs = {
            "hdcoint test": ["-m", "hdcoint", "test", file.name, "--log"],
            "import pandas": ["-c", "import pandas"],
        }
        times: dict[str, list[float]] = {name: [] for name in runs}
        for _ in range(7):
            for name, arguments in runs.items():
                started = time.perf_counter()
                subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
                times[name].append(time.perf_counter() - started)
    ours, floor = map(np.median, times.values())
    print(f"hdcoint test on 522 × 92: {ours:.2f} s, {ours / floor:.1f}× the time to import pandas")


if __name__ == "__main__":
    command()
    # A fresh process each, so that the peak is that test's own.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for n, t in ((200, 2000), (630, 6300), (2000, 20_000)):
            ours, plain = (pool.apply(one_test, (method, n, t)) for method in ("hdcoint", "baseline"))
            print(
                f"N = {n}, T = {t}, k = 2: {ours[0]:.2f} s and {ours[1]:.2f} GB; baseline {plain[0]:.2f} s and "
                f"{plain[1]:.2f} GB; {plain[0] / ours[0]:.2f}× its speed; λ₁ differs by {abs(ours[2] - plain[2]):.0e}"
            )
