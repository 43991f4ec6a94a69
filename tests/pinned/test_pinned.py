"""Our own tests give the results that are pinned, so a change that moves one of them cannot go unseen."""

import json

import pytest

from pinned import calls

PINNED = json.loads(calls.RESULTS.read_text(encoding="utf-8"))


def leaves(value, path=""):
    """Each number, word and empty list in nested data, under its path."""
    if not value or not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for key, item in items for place, leaf in leaves(item, f"{path}/{key}").items()}


@pytest.mark.parametrize("name", calls.CALLS)
def test_a_seeded_call_gives_its_pinned_result(name):
    # One regression in each draw is in single precision, so processors can differ in the seventh digit.
    expected = {
        path: pytest.approx(leaf, rel=1e-5, abs=1e-6) if isinstance(leaf, float) else leaf
        for path, leaf in leaves(PINNED[name]).items()
    }
    assert leaves(calls.CALLS[name]()) == expected
