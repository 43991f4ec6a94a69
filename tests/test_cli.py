import json
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hdcoint
import plain
from hdcoint import cli
from hdcoint.reports import report
from hdcoint.robust import check_text

INPUTS = Path(__file__).parent / "reading/inputs"
SAME_PANEL = sorted(path for path in INPUTS.glob("*.csv") if not path.name.startswith(("bad", "warn")))


def run(capsys, *arguments):
    code = cli.main([str(argument) for argument in arguments])
    out, err = capsys.readouterr()
    return code, out, err


@pytest.mark.parametrize("path", SAME_PANEL, ids=lambda path: path.stem)
def test_every_layout_gives_the_same_statistic(capsys, path):
    expected = plain.rescaled(
        plain.procedure_2(np.log(pd.read_csv(INPUTS / "clean.csv", index_col=0).to_numpy()), 2), 3, 35, 2, 1
    )
    code, out, _ = run(capsys, "test", path, "--log", "-k", 2, "--json")
    found = json.loads(out)
    assert (code, found["N"], found["T"], found["k"], found["r"], found["reject"]) == (0, 3, 35, 2, 1, False)
    assert (found["stat"], found["pvalue"]) == pytest.approx((expected, hdcoint.airy_sum(1).sf(expected)))


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["bad_late_listing.csv"], 2, ["BRAV", "2020-01-31", "--gaps drop_series", "--gaps trim"]),
        (["bad_late_listing.csv", "--gaps", "drop_series"], 0, ["N = 2", "BRAV"]),
        (["bad_collinear.csv"], 2, ["ALFA and COPY"]),
        (["bad_collinear.csv", "--log"], 2, ["ALFA and COPY"]),
        (["bad_collinear.csv", "--exclude", "COPY"], 0, ["N = 3"]),
        (["bad_duplicate_date.csv"], 2, ["202"]),
        (["warn_delisted.csv"], 0, ["CHAR is flat for its last 14 rows"]),
        (["warn_returns.csv"], 0, ["look like returns", "levels"]),
        (["warn_returns.csv", "--log"], 2, ["returns"]),
        (["clean.csv", "-k", "11"], 2, ["largest workable k is 10"]),
        (
            ["clean.csv", "--pvalue", "wild", "--reps", "99"],
            0,
            ["No evidence of cointegration", "wild bootstrap, 99 draws"],
        ),
        (["yfinance.csv"], 0, ["Close"]),
        (["absent.csv"], 2, ["absent.csv"]),
    ],
)
def test_verdicts_warnings_and_refusals(capsys, arguments, code, words):
    found, out, err = run(capsys, "test", INPUTS / arguments[0], *arguments[1:])
    text = " ".join((err if code else out).split())
    assert found == code
    assert [word for word in words if word not in text] == []


def test_every_option_of_read_panel_is_a_flag_and_a_config_key():
    import inspect

    from hdcoint.experiments.spec import schema
    from pipeline.config import validation

    options = list(inspect.signature(hdcoint.read_panel).parameters)[1:]
    keys = schema.load(validation.SCHEMA)["$defs"]["dataset"]["properties"]
    assert sorted(options) == sorted(cli.READING) == sorted(validation.reading_options(keys))


def test_a_plain_test_loads_nothing_slow():
    code = "import sys; from hdcoint.cli import main; main(['test', sys.argv[1]]); print(*sys.modules)"
    out = subprocess.run(
        [sys.executable, "-c", code, INPUTS / "clean.csv"], capture_output=True, text=True, check=True
    ).stdout
    assert "hdcoint.inference.bykhovskaya_gorin" in out.split()
    assert not {"matplotlib", "scipy.linalg", "scipy.stats", "snakemake"} & set(out.split())


def test_the_readers_warning_needs_no_further_import():
    code = "import hdcoint; print(hdcoint.reading.ReadWarning.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "ReadWarning\n"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_report_is_offline_and_keeps_names_as_text(capsys, tmp_path):
    names = ["<b>", "A&B_1", "=X", r"$\nope{$", "_hidden", "<script>alert(1)</script>"]
    x = plain.random_walks(6, 300)
    x[:, 0] = x[:, 1] + np.random.default_rng(1).standard_normal(301)
    pd.DataFrame(x, pd.date_range("2020", periods=301, name="date"), names).to_csv(tmp_path / "a <i>.csv")
    code, out, _ = run(capsys, "report", tmp_path / "a <i>.csv", "-o", tmp_path / "r.html", "--reps", 99)
    page = Page((tmp_path / "r.html").read_text(encoding="utf-8"))
    assert code == 0
    assert "Evidence of cointegration" in out
    assert not page.tags & {"b", "i", "script"}
    titles = [section.title for section in report.SECTIONS]
    absent = [text for text in [*names, *titles, "selects rank 1"] if text not in page.text]
    assert absent == ["Out of sample"]
    assert len(page.links) == 8
    assert all(link.startswith("data:") for link in page.links)


def test_the_report_does_not_overwrite_its_data(capsys, tmp_path):
    copy = tmp_path / "data.csv"
    copy.write_bytes(before := (INPUTS / "clean.csv").read_bytes())
    assert run(capsys, "report", copy, "-o", copy)[0] == 2
    assert run(capsys, "report", copy, "-o", tmp_path / "no/such.html")[0] == 2
    assert copy.read_bytes() == before


def planted(folder, n, t):
    """The first series is twice the second plus noise, and the third is stationary."""
    x, noise = plain.random_walks(n, t), np.random.default_rng(1).standard_normal((2, t + 1))
    x[:, 0], x[:, 2] = 2 * x[:, 1] + noise[0], noise[1]
    pd.DataFrame(x, pd.date_range("2020", periods=t + 1, name="date")).add_prefix("S").to_csv(
        folder / "x.csv"
    )
    return folder / "x.csv"


def test_check_answers_in_words_and_json(capsys, tmp_path):
    path = planted(tmp_path, 8, 300)
    code, out, _ = run(capsys, "check", path, "--reps", 99)
    assert code == 0
    assert out.startswith("Evidence of cointegration among 8 series")
    assert [
        text
        for text in ("21 scanned and 1 found", "S0 − ", "trend: S2.", "about half the time")
        if text not in out
    ] == []
    found = json.loads(run(capsys, "check", path, "--reps", 99, "--json", "--exclude", "S7")[1])
    levels = hdcoint.read_panel(path, exclude=["S7"])
    test, scan = (f(levels, reps=99, seed=0) for f in (hdcoint.robust_test, hdcoint.scan_pairs))
    assert (found["N"], found["T"], found["stationary"], found["warnings"]) == (7, 300, ["S2"], [])
    assert [found["panel"][key] for key in ("stat", "pvalue", "reject")] == [test.stat, test.pvalue, True]
    assert found["pairs"] == scan.pairs.to_dict("records")
    assert "data_notes" in found


@pytest.mark.parametrize("n", [50, 70, 160])
def test_too_many_series_are_still_scanned_and_reported(capsys, tmp_path, n):
    path = planted(tmp_path, n, 130)
    found = json.loads(run(capsys, "check", path, "--reps", 39, "--json")[1])
    assert (found["panel"], found["pairs"][0]["second"], found["pairs_found"]) == (None, "S1", 1)
    code, out, _ = run(capsys, "report", path, "--reps", 39, "-o", tmp_path / "r.html")
    assert (code, "Too many series for the whole-panel test" in out) == (0, True)
    assert ("Three p-values" in (tmp_path / "r.html").read_text(encoding="utf-8")) == (n == 50)


def test_a_sample_too_short_to_check_still_gets_its_report(capsys, tmp_path):
    path = planted(tmp_path, 3, 15)
    code, _, err = run(capsys, "check", path)
    assert (code, "at least 21 dates" in err) == (2, True)
    code, out, _ = run(capsys, "report", path, "--reps", 39, "-o", tmp_path / "r.html")
    assert (code, "too short for the robust test" in out) == (0, True)


@pytest.mark.parametrize(
    ("verdict", "rank", "pairs", "stationary", "words"),
    [
        ("none", 0, 0, "", "No evidence of cointegration"),
        ("evidence", 2, 0, "a", "Evidence of cointegration"),
        ("evidence", 1, 0, "a", "stationary alone about a trend explains that: a."),
        ("mixed", 0, 2, "", "alone, the scan of pairs found something"),
        ("mixed", 0, 0, "", "alone, the second opinion found something"),
        ("evidence", 4, 0, "abcd", "All 4 series are stationary alone"),
        ("evidence", 4, 1, "a", "All 4 series are stationary (full rank)"),
    ],
)
def test_the_headline_follows_all_the_results(verdict, rank, pairs, stationary, words):
    found = {
        "N": 4,
        "T": 99,
        "level": 0.05,
        "reps": 99,
        "warnings": [],
        "deterministic": "trend",
        "panel": {"reject": rank > 0},
        "pairs_found": pairs,
        "stationary": list(stationary),
    }
    assert words in check_text.headline(
        found | {"verdict": verdict, "pvalue": 0.5, "rank": rank, "baskets_found": 0}
    )
