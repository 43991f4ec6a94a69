"""Which downloads a run still needs, and which it must go without."""

from pipeline.cache import recipes
from pipeline.datasets import downloads
from pipeline.layout import Layout


def has_panel(layout: Layout, dataset: str) -> bool:
    return recipes.fingerprint(layout, "data.panel", dataset).current()


def _due(layout: Layout, source: str) -> bool:
    """Whether to run a source's download. Results that were copied here need none while their panels are current."""
    if downloads.present(source):
        if not downloads.intact(source):
            return True
        if downloads.error(layout, source) is None:
            return False
    datasets = [name for name in layout.config["datasets"] if layout.sources([name]) == [source]]
    return not all(has_panel(layout, name) for name in datasets)


def missing(layout: Layout, datasets: list[str]) -> list[str]:
    """The sources behind these data sets that are not at hand: so far, or for good once their downloads have ended."""
    return [source for source in layout.sources(datasets) if _due(layout, source)]


def advice(layout: Layout, datasets: list[str]) -> list[str]:
    """A sentence on each of those sources, which says how to get it."""
    return [downloads.advice(layout, source) for source in missing(layout, datasets)]
