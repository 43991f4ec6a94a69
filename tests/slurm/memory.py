"""Watch the Slurm jobs of this machine until SIGTERM, and fail if one comes near its request for memory.

Slurm's accounting may sum the resident sets of a job's processes, so this does. It uses each process's own peak.
"""

import re
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path

import psutil

MOST = 0.75
stop, peaks, rules, requests = threading.Event(), {}, {}, {}
signal.signal(signal.SIGTERM, lambda *_: stop.set())
while not stop.wait(0.1):
    now = {}
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError, KeyError, TypeError):
            job = process.environ()["SLURM_JOB_ID"]
            status = Path(f"/proc/{process.pid}/status").read_text()
            now[job] = now.get(job, 0) + int(re.search(r"VmHWM:\s+(\d+)", status)[1]) // 1024
            if rule := re.search(r"--allowed-rules (\w+)", " ".join(process.cmdline())):
                rules[job] = rule[1]
            requests[job] = int(
                process.environ()["SLURM_MEM_PER_NODE"]
            )  # only the outermost processes have it
    peaks |= {job: max(size, peaks.get(job, 0)) for job, size in now.items()}

for job, size in peaks.items():
    print(f"{rules.get(job, job)}: {size} of {requests[job]} MB")
sys.exit(not peaks or any(size > MOST * requests[job] for job, size in peaks.items()))
