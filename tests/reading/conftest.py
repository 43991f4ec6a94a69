import warnings
from pathlib import Path

import pandas as pd
import pytest

from hdcoint.reading import ReadWarning, read_panel


@pytest.fixture(scope="session")
def inputs():
    return Path(__file__).parent / "inputs"


@pytest.fixture
def clean(inputs):
    """The reference panel, read without the code under test."""
    return pd.read_csv(inputs / "clean.csv", index_col="date", parse_dates=True)


@pytest.fixture
def text(inputs):
    return (inputs / "clean.csv").read_text()


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read a path, or text or bytes as the content of a file. The warnings go to attrs["warned"]."""
    scratch = tmp_path_factory.mktemp("reading") / "panel"

    def read(source, **options):
        if not isinstance(source, Path):
            scratch.write_bytes(source.encode() if isinstance(source, str) else source)
            source = scratch
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            frame = read_panel(source, **options)
        assert [w.message for w in caught if w.category is not ReadWarning] == []
        assert {str(w.message) for w in caught} <= set(frame.attrs["notes"])
        assert (frame.dtypes == "float64").all()
        frame.attrs["warned"] = " ".join(str(w.message) for w in caught)
        return frame

    return read


@pytest.fixture(scope="session")
def same():
    def same(found, expected):
        assert list(found.columns) == list(expected.columns)
        assert list(found.index) == list(expected.index)
        assert found.to_numpy().tolist() == expected.to_numpy().tolist()

    return same
