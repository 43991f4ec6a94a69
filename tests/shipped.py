"""The shipped config with its includes, and the check of a config that a test has written."""

from contextlib import chdir

from pipeline.cache.digests import ROOT
from pipeline.config import layers, overrides, validation

with chdir(ROOT):
    LAYERS = layers.of_sources(ROOT / "config.yaml")
# The example notebook is left out, as it needs an experiment that many tests take away.
SHIPPED = overrides.merge(LAYERS) | {"notebooks": {}}


def resolve(*configs):
    return validation.resolve([layers.Layer(config) for config in configs])
