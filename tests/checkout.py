"""A copy of the checkout with a small config, in which to run Snakemake."""

import os
import re
import shutil
import subprocess
import sys

import yaml

import loopback
from papers import catalogue
from pipeline.cache.digests import ROOT

BG = [{"method": "bykhovskaya_gorin"}]
SMALL = {"grid": {"N": [5, 8], "T": [60]}, "tests": BG, "reps": 600}
SNAKEMAKE = [sys.executable, "-m", "snakemake"]


class Checkout:
    def __init__(self, folder, **config):
        self.folder = folder
        for name in ("src", "workflow", "notebooks", "config", "data/published"):
            # Python's and Numba's caches come along, as compiling would take longer than the test.
            unfinished = shutil.ignore_patterns("*.pyc.*", "*.tmp.*", ".*")
            shutil.copytree(ROOT / name, folder / name, ignore=unfinished)
        shutil.copy(ROOT / "Snakefile", folder)
        (folder / "profiles").symlink_to("workflow/profiles")
        self.port = loopback.closed_port()
        self.edit("workflow/papers/catalogue.py", catalogue.HOST, f"http://127.0.0.1:{self.port}")
        self.environment = {key: value for key, value in os.environ.items() if key != "HDCOINT_DATA_MIRROR"}
        self.environment["no_proxy"] = "127.0.0.1"
        empty = {section: {} for section in ("datasets", "experiments", "ensembles", "exhibits")}
        settings = {"scale": "quick", "seed": 0, "require_data": False, "shard_seconds": 60}
        (folder / "config.yaml").write_text(yaml.safe_dump(settings | empty | config, sort_keys=False))

    def edit(self, file, old, new):
        text = (self.folder / file).read_text(encoding="utf-8")
        assert old in text
        (self.folder / file).write_text(text.replace(old, new), encoding="utf-8")

    def run(self, *arguments, cores=2, succeeds=True):
        command = [*SNAKEMAKE, *arguments, "--cores", str(cores)]
        done = subprocess.run(
            command,
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (done.returncode == 0) == succeeds, done.stdout
        return done.stdout

    def stamps(self, pattern):
        return {path: path.stat().st_mtime_ns for path in self.folder.glob(pattern)}

    def read(self, file):
        return (self.folder / "results/quick" / file).read_text(encoding="utf-8")

    def start(self, *arguments):
        command = [*SNAKEMAKE, *arguments, "--cores", "1"]
        return subprocess.Popen(
            command, cwd=self.folder, env=self.environment, start_new_session=True, stderr=subprocess.DEVNULL
        )

    def planned(self, *arguments):
        """The rules that a dry run would run."""
        return set(re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):", self.run("-n", *arguments), re.M))
