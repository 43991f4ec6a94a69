"""Repeat a measure on many panels, and keep the table for docs/make_reliability.py."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import designs

RESULTS = Path(__file__).with_name("results")
Measure = Callable[[np.ndarray, int], dict[str, float]]
Row = dict[str, Any]


def means(measure: Measure, panels: int, name: str, draw: designs.Draw) -> Row:
    """The mean of each of the measure's numbers, over the panels that have it. The name seeds those panels."""
    found = pd.DataFrame([measure(draw(designs.generator(name, seed)), seed) for seed in range(panels)])
    return found.astype(float).mean().round(1).to_dict()


def table(measure: Measure, panels: int, draws: dict[str, designs.Draw]) -> list[Row]:
    return [{"design": name} | means(measure, panels, name, draw) for name, draw in draws.items()]


def save(name: str, rows: list[Row]) -> None:
    RESULTS.mkdir(exist_ok=True)
    found = pd.DataFrame(rows)
    found.to_csv(RESULTS / f"{name}.csv", index=False)
    print(name, found.to_string(index=False), sep="\n", flush=True)
