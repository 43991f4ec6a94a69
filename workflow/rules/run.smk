# What a run does around its jobs. This comes after the rules, whose outputs tell it where the results go.

import atexit
from contextlib import chdir

# Jobs read the config from a file, and find that in the environment. As a param, any edit would rerun every job.
run_file.announce(layout(SCALE))

ENDED = set()  # how the run ended, if it ran any job


onsuccess:
    cancel_timers()
    ENDED.add("well")


onerror:
    cancel_timers()
    ENDED.add("badly")


def last_words(workdir):
    """Name the missing data and the page to open.

    This runs at the exit, because Snakemake prints more after onsuccess, and skips it when there is nothing to be done.
    """
    with chdir(workdir):
        errors = [source for source in sorted(WANTED) if downloads.error(layout(SCALE), source)]
        lines = [downloads.advice(layout(SCALE), source) for source in errors]
        pages = [found.root.absolute() / "index.html" for found in SEEN.values() if found.job == "finish.front_page"]
        if "badly" in ENDED or outdated() or (WANTED and not ENDED):
            pages = []
    for line in [*lines, *(f"Open {os.path.relpath(page)}" for page in pages)]:
        print(line, file=sys.stderr)


atexit.register(last_words, Path.cwd())
