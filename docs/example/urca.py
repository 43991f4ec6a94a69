"""A rival that is written in R: Johansen's trace test from the package urca."""

import subprocess

SCRIPT = """
levels <- as.matrix(read.table(file("stdin")))
fit <- urca::ca.jo(levels, type = "trace", ecdet = "trend", K = 2)
n <- ncol(levels)
cat(format(c(fit@teststat[n], fit@cval[n, "5pct"]), digits = 15))
"""


def trace(levels, rng):
    text = "\n".join(" ".join(map(repr, row)) for row in levels.tolist())
    done = subprocess.run(["Rscript", "-e", SCRIPT], input=text, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stderr)
    stat, critical = map(float, done.stdout.split())
    return {"stat": stat, "reject": stat > critical}
