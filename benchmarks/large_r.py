"""Hold the warning on a large r against simulated sizes: python benchmarks/large_r.py"""

import itertools

import numpy as np

import hdcoint
from hdcoint.distributions import edges
from hdcoint.inference import draws, large_sums, resampling

SEED = 77
REPS = 4000
SERIES = (15, 30, 70)
ORDERS_AND_RATIOS = ((1, 3), (1, 5), (1, 8), (1, 15), (3, 7))


def sizes() -> np.ndarray:
    """A row for each design, with its simulated size and its approximate one."""
    rng = np.random.default_rng(SEED)
    rows = []
    for n, (k, ratio) in itertools.product(SERIES, ORDERS_AND_RATIOS):
        t = n * ratio
        largest = draws.spectra(resampling.gaussian(n, t, rng), n, t, {k: 10}, REPS)[k]
        for shifts, form, r in itertools.product((False, True), edges.FORMS, range(2, 11)):
            stat = edges.statistic(largest[:, :r], n, t, k, shifts, form)
            simulated = np.mean(stat > hdcoint.airy_sum(r).isf(large_sums.LEVEL))
            rows.append((simulated, large_sums.approximate_size(n, t, k, r, shifts, form)))
    return np.array(rows)


if __name__ == "__main__":
    simulated, approximate = sizes().T
    warned = (approximate < large_sums.LEAST_SIZE) | (approximate > large_sums.MOST_SIZE)
    off = (simulated < 0.015) | (simulated > 0.09)
    right = (simulated > 0.035) & (simulated < 0.065)
    too_high = warned & (simulated > large_sums.LEVEL)
    low, high = np.quantile(approximate[too_high] / simulated[too_high], [0.05, 0.95])
    print(f"{len(simulated)} designs")
    print(f"warned in {(warned & off).sum()} of {off.sum()} whose size is outside 1.5% to 9%")
    print(f"warned in {(warned & right).sum()} of {right.sum()} whose size is from 3.5% to 6.5%")
    print(f"nine in ten of the named sizes are {low:.1f} to {high:.1f} times the true ones")
