"""Advice that works: each remedy runs as typed, and leaves the N and T that it says."""

import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import hdcoint
import plain
from hdcoint import analysis, cli, from_file
from hdcoint.runtime.option_names import written_for

pytestmark = pytest.mark.filterwarnings("ignore::hdcoint.reading.ReadWarning")
REMEDY = re.compile(r"^  (.*) \((?:[^()]*; )?leaves \d+ dates × \d+ series: N = (\d+), T = (\d+)\)$", re.M)
NAMES = ["A", "B b", "it's", "-D", "E,e", 'F"', "G$HOME", "H"]
FAULTS = ["late", "early", "holiday", "holes", "empty", "constant", "negative", "sum", "copy", "text"]


def prices(rows=60, n=5):
    values = 50 * np.exp(plain.random_walks(n, rows - 1) / 50)
    return pd.DataFrame(values, pd.date_range("2020", periods=rows, name="date"), NAMES[:n])


def spoil(frame, faults):
    """The first two series stay whole, so some remedy exists."""
    for name, (fault, size) in zip(frame.columns[2:], faults, strict=False):
        row, series = np.arange(len(frame)), frame[name]
        frame[name] = {
            "late": series.where(row >= size),
            "early": series.where(row < size),
            "holiday": series.where(row != size),
            "holes": series.where(row % (size % 5 + 2) > 0),
            "empty": np.nan,
            "constant": np.where(row < size - 30, 2, 3.5),
            "negative": series.where(row != size, -1),
            "sum": frame.iloc[:, 0] + size * frame.iloc[:, 1],
            "copy": frame.iloc[:, 0],
            "text": series.astype(object).where(row != size, "about 5"),
        }[fault]
    return frame


@pytest.fixture
def command(tmp_path, capsys):
    def command(frame, name, *arguments):
        frame.to_csv(tmp_path / "a.csv")
        status = cli.main([name, str(tmp_path / "a.csv"), "--json", "--reps", "19", *arguments])
        out, err = capsys.readouterr()
        return err if status else json.loads(out)

    return command


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=40)
@given(
    faults=st.lists(st.tuples(st.sampled_from(FAULTS), st.integers(1, 58)), min_size=1, max_size=6),
    name=st.sampled_from(["test", "check"]),
    own=st.lists(st.sampled_from(["--log", "--gaps=trim", "--gaps=drop_dates", "--exclude=H"]), unique=True),
)
def test_every_remedy_of_the_command_runs(command, faults, name, own):
    frame = spoil(prices(n=8), faults)
    if isinstance(refusal := command(frame, name, *own), str):
        assert REMEDY.findall(refusal), refusal
        assert not re.search(r"data\.T|scan_pairs|read_panel|gaps=", refusal)
        for typed, n, t in REMEDY.findall(refusal):
            result = command(frame, name, *own, *shlex.split(typed))
            assert isinstance(result, dict), (refusal, result)
            assert (result["N"], result["T"]) == (int(n), int(t))


@pytest.mark.parametrize("array", [False, True])
@given(faults=st.lists(st.tuples(st.sampled_from(FAULTS[:5]), st.integers(1, 58)), min_size=1, max_size=6))
def test_every_remedy_of_the_library_runs(array, faults):
    frame = spoil(prices(n=8), faults)
    frame = frame.to_numpy() if array else frame
    for call in (hdcoint.read_panel, hdcoint.johansen):
        with pytest.raises(ValueError, match=REMEDY) as refusal:
            call(frame)
        assert "--" not in str(refusal.value)
        for typed, n, t in REMEDY.findall(str(refusal.value)):
            result = hdcoint.bykhovskaya_gorin(hdcoint.read_panel(frame, **eval(f"dict({typed})")))
            assert (int(n), int(t)) == (result.N, result.T)


def test_the_config_gets_its_own_words():
    frame = spoil(prices(), [("empty", 0), ("holiday", 9), ("copy", 0)])
    with (
        pytest.raises(ValueError) as refusal,
        written_for("config"),
        from_file.levels_of(frame, {}, False, analysis.admit),
    ):
        pass
    typed, n, t = REMEDY.search(str(refusal.value)).groups()
    assert (yaml.safe_load(f"{{{typed}}}"), n, t) == (
        {"exclude": ["it's", "E,e"], "gaps": "drop_dates"},
        "3",
        "58",
    )


def test_a_rule_that_leaves_one_series_is_not_offered(command):
    frame = prices(n=4)
    frame.iloc[[7, 22], :3] = np.nan
    refusal = command(frame, "test")
    assert REMEDY.findall(refusal) == [("--gaps drop_dates", "4", "57"), ("--gaps fill", "4", "59")]


def test_a_trim_that_leaves_too_little_is_blamed(command):
    frame = spoil(prices(), [("late", 28), ("early", 32)])
    assert REMEDY.search(command(frame, "test"))[1] == "--gaps drop_series"
    assert re.search(r"(?s)Trimmed 56 dates.*--gaps drop_series", command(frame, "test", "--gaps", "trim"))
    with pytest.raises(ValueError, match="Trimmed 56 dates") as refusal:
        hdcoint.bykhovskaya_gorin(np.log(hdcoint.read_panel(frame, gaps="trim")))
    assert "data.T" not in str(refusal.value)


def test_all_offending_series_are_named_at_once(command):
    frame = prices(n=2).rename(columns={"B b": "B"})
    frame = frame.assign(flat=1.0, **{f"S{i}": frame.A + i * frame.B for i in range(1, 13)})
    offenders = ["flat", *(f"S{i}" for i in range(1, 13))]
    assert REMEDY.findall(command(frame, "test")) == [(f"--exclude {' '.join(offenders)}", "2", "59")]
    with pytest.raises(
        ValueError, match=f"Drop {', '.join(offenders[:-1])} and S12, which leaves N = 2 and T = 59"
    ):
        hdcoint.johansen(frame)


def test_returns_are_told_to_do_without_the_log(command):
    assert "Without --log" in command(prices().pct_change()[1:], "test", "--log")


def test_a_wide_panel_is_sent_to_check(command):
    frame = pd.DataFrame(plain.random_walks(40, 30), pd.date_range("2020", periods=31)).add_prefix("S")
    frame = frame.assign(twin=frame.S1, triplet=frame.S1)
    frame.iloc[3, 5] = np.nan
    refusal = command(frame, "test")
    typed, n, _ = REMEDY.search(refusal).groups()
    assert "Only hdcoint check" in refusal
    assert command(frame, "check", *shlex.split(typed))["N"] == int(n) == 39


@pytest.mark.parametrize("last_row", [32, 36])
def test_a_trim_is_blamed_once_whichever_refusal_it_causes(command, last_row):
    """The first trim leaves fewer rows than columns, and the second only too few for the test."""
    frame = spoil(prices(), [("late", 28), ("early", last_row)])
    assert command(frame, "test", "--gaps", "trim").count("The reading shortened the sample") == 1


def test_a_few_complete_series_among_many_sparse_ones_are_named(command):
    frame = prices(n=3)
    frame.iloc[5, 0] = frame.iloc[9, 1] = frame.iloc[20, 2] = np.nan
    sparse = {f"Sparse good {row}": frame["A"].iloc[[row]] for row in range(25, 55)}
    frame = frame.join(pd.DataFrame(sparse))
    typed, n, t = REMEDY.search(command(frame, "check")).groups()
    assert typed.startswith("--columns")
    result = command(frame, "check", *shlex.split(typed))
    assert (result["N"], result["T"]) == (int(n), int(t)) == (3, 56)


def test_a_remedy_fits_a_few_lines(command):
    values = plain.random_walks(80, 299)
    values[:, 40:] = 1
    frame = pd.DataFrame(values).add_prefix("A rather long name ")
    typed, n, _ = REMEDY.search(command(frame, "test")).groups()
    assert len(typed) <= 300
    assert command(frame, "test", *shlex.split(typed))["N"] == int(n) > 5


def test_no_remedy_makes_up_most_of_a_series(command):
    frame = prices(n=3)
    frame.iloc[1::2, 2] = np.nan
    assert "fill" not in command(frame, "check")
