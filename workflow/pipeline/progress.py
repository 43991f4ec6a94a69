"""Report how much of a long run's simulation is left."""

import sys
import time
from pathlib import Path
from threading import Thread


def message(left: float, total: float, elapsed: float) -> str:
    """``left`` and ``total`` are estimated core-seconds."""
    text = f"Simulations: {1 - left / total:.0%} done, about {left / 60:.1f} core-minutes left"
    return text + (
        f" (about {elapsed * left / (total - left) / 60:.0f} min at this pace)" if 0 < left < total else ""
    )


def follow(pending: dict[str, float], interval: float = 30) -> None:
    """Print the work left now, and again whenever it has fallen. ``pending`` maps shard paths to costs."""
    total, started = sum(pending.values()), time.monotonic()

    def watch() -> None:
        reported = total
        while reported:
            time.sleep(interval)
            left = sum(cost for path, cost in pending.items() if not Path(path).exists())
            if left < reported:
                print(message(left, total, time.monotonic() - started), file=sys.stderr)
                reported = left

    if total:
        print(message(total, total, 0), file=sys.stderr)
        Thread(target=watch, daemon=True).start()
