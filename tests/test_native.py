"""Numba's cache only ever saves time."""

import os
import runpy
import subprocess
import sys

import numpy as np
import pytest

from hdcoint.canonical import gram
from hdcoint.kernels import native


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """A function as a new process would get it."""
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    (tmp_path / "loop.py").write_text("def double(x):\n    return 2 * x\n")
    return lambda: native.entry(runpy.run_path(str(tmp_path / "loop.py"), run_name=__name__)["double"])


@pytest.mark.parametrize("kind", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[: len(data) // 2], lambda data: data[::-1]]
)
def test_a_damaged_cache_is_replaced(fresh, tmp_path, kind, damage):
    assert fresh()(2) == 4
    (file,) = tmp_path.rglob(f"*.{kind}")
    file.write_bytes(damaged := damage(file.read_bytes()))
    assert fresh()(3) == 6
    assert file.read_bytes() != damaged


@pytest.mark.parametrize("kind", ["nbi", "nbc"])
def test_a_cache_that_cannot_be_written_is_done_without(fresh, tmp_path, kind):
    fresh()(2)
    (file,) = tmp_path.rglob(f"*.{kind}")
    file.unlink()
    file.mkdir()  # unlike a permission, this stops root too
    assert fresh()(3) == 6


def test_only_the_first_run_says_that_it_compiles(tmp_path):
    code = "import numpy; from hdcoint.kernels import filters; filters.squares(numpy.ones((1, 3, 2)))"
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    said = [
        subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, check=True).stderr
        for _ in "12"
    ]
    assert (said[0].count(b"compiling"), said[1]) == (1, b"")


def test_collinear_series_are_not_taken_for_a_damaged_cache(monkeypatch):
    monkeypatch.setattr("numba.core.dispatcher.Dispatcher.recompile", None)
    with pytest.raises(native.CollinearError, match="collinear") as raised:
        gram.largest_ratio(np.eye(2)[None], np.zeros((1, 2, 2)))
    # The command line catches a ValueError, and an experiment would count a LinAlgError as a failed draw.
    assert isinstance(raised.value, ValueError)
    assert not isinstance(raised.value, np.linalg.LinAlgError)
