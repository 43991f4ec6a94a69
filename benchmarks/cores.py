"""What a finished run would take on more cores: python benchmarks/cores.py [SCALE]

It replays the jobs with the CPU times in their logs, in the order of Snakemake's priorities. Run it where the results were made.
"""

import csv
import heapq
import re
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path


@dataclass(frozen=True)
class Job:
    rule: str
    seconds: float
    after: frozenset[str]  # the logs of the jobs that make its inputs


def snakemake(*arguments: str) -> list[str]:
    done = subprocess.run([sys.executable, "-m", "snakemake", *arguments], capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stderr)
    return done.stdout.splitlines()


def jobs_of(scale: str) -> dict[str, Job]:
    """By their logs."""
    csv.field_size_limit(2**30)
    summary = snakemake("--detailed-summary", "--config", f"scale={scale}")
    rows = list(csv.DictReader(summary, delimiter="\t", quoting=csv.QUOTE_NONE))
    makers = {row["output_file"]: row["log-file(s)"] for row in rows}
    jobs = {}
    for row in rows:
        log = Path(row["log-file(s)"])
        text = log.read_text() if log.is_file() else ""
        spent = re.search(r"([\d.]+) s of CPU time\.$", text)
        if spent is None:
            raise SystemExit(f"No log gives the time of {row['output_file']}. Finish the run first.")
        after = frozenset(makers[file] for file in row["input-file(s)"].split(",") if file in makers)
        jobs[str(log)] = Job(row["rule"], float(spent[1]), after)
    return jobs


def priorities() -> dict[str, int]:
    rules = "".join(path.read_text() for path in (Path(__file__).parents[1] / "workflow/rules").glob("*.smk"))
    blocks = re.findall(r"^(?:rule|checkpoint) (\w+):\n((?: .*\n)+)", rules, re.MULTILINE)
    return {rule: int(value) for rule, body in blocks for value in re.findall(r"priority: (\d+)", body)}


def replay(jobs: dict[str, Job], cores: int, priority: dict[str, int]) -> float:
    """The seconds until the last job ends, when a free core takes any ready job of the highest priority."""
    waiting = sorted(jobs, key=lambda log: -priority.get(jobs[log].rule, 0))
    running: list[tuple[float, str]] = []
    now = 0.0
    done = set()
    while waiting or running:
        for log in [log for log in waiting if jobs[log].after <= done][: cores - len(running)]:
            waiting.remove(log)
            heapq.heappush(running, (now + jobs[log].seconds, log))
        now, log = heapq.heappop(running)
        done.add(log)
    return now


def critical_path(jobs: dict[str, Job]) -> list[str]:
    """The chain of jobs that no number of cores can shorten."""

    @cache
    def longest(log: str) -> tuple[float, list[str]]:
        seconds, chain = max(map(longest, jobs[log].after), default=(0.0, []))
        return seconds + jobs[log].seconds, [*chain, log]

    return max(map(longest, jobs))[1]


if __name__ == "__main__":
    jobs = jobs_of(sys.argv[1] if sys.argv[1:] else "paper")
    print(f"{len(jobs)} jobs, {sum(job.seconds for job in jobs.values()) / 3600:.2f} core-hours")
    for cores in (2, 8, 32, 128):
        print(f"--cores {cores}: {replay(jobs, cores, priorities()) / 60:.1f} minutes")
    chain = critical_path(jobs)
    print(f"The critical path takes {sum(jobs[log].seconds for log in chain):.0f} s:")
    for log in chain:
        print(f"{jobs[log].seconds:6.0f} s  {log}")
