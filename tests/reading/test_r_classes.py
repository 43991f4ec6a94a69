"""R's other classes of column. The workspace also holds a function and a formula."""

import pandas as pd
import pyarrow as pa
import pytest


@pytest.fixture
def table(read, inputs):
    return lambda name, **options: read(inputs / "classes.RData", sheet=f"classes${name}", **options)


@pytest.mark.parametrize("name", ["scaled", "ts", "posixlt"])
def test_a_class_changes_no_number(table, same, clean, name):
    same(table(name), clean)


def test_a_matrix_in_a_column_gives_a_series_for_each_of_its_own(table, same, clean):
    same(table("matrix"), clean.add_prefix("p."))


def test_integers_of_64_bits(table, clean):
    cents = (100 * clean.iloc[:, 0]).round()
    cents -= cents.iloc[1]
    assert cents.min() < 0 < cents.max()
    assert table("integer64").iloc[:, 0].tolist() == cents.tolist()
    assert table("integer64_without_class").iloc[:, 0].tolist() == cents.abs().tolist()
    assert list(table("integer64_with_gap", gaps="drop_dates").index) == list(clean.index.delete(2))


def test_an_xts_keeps_its_local_times(table, clean):
    assert list(table("new_york").index) == list(clean.index + pd.Timedelta(hours=16))


def test_zstd(read, same, inputs, clean):
    same(read(pa.compress((inputs / "zoo.rds").read_bytes(), "zstd", asbytes=True)), clean)
