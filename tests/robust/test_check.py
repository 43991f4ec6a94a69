"""`hdcoint check`: one verdict over all its searches, in words and as JSON, and `hdcoint johansen`."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import scipy
from bs4 import BeautifulSoup

import hdcoint
import plain
from hdcoint import cli
from hdcoint.robust import check_text
from hdcoint.robust.phrases import weights_of


def noise(t, seed, n=1):
    return np.random.default_rng(seed).standard_normal((t + 1, n)).squeeze()


@pytest.fixture
def tied():
    """A pair (a, b) and a basket (c, d, e) among eight series."""
    x = pd.DataFrame(
        plain.random_walks(8, 400), pd.date_range("2020", periods=401, name="date"), list("abcdefgh")
    )
    return x.assign(b=x["a"] + noise(400, 1) / 2, e=0.6 * x["c"] + 0.5 * x["d"] + noise(400, 2) / 4)


@pytest.fixture
def run(tmp_path, capsys):
    def command(name, data, *flags, status=0):
        pd.DataFrame(data).to_csv(path := tmp_path / "data.csv", index=isinstance(data, pd.DataFrame))
        assert cli.main([name, str(path), "--reps", "99", *flags]) == status
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out) if "--json" in flags else printed.out

    return command


def test_the_json_has_each_functions_answer(run, tied):
    found, options = run("check", tied, "--json"), {"reps": 99, "seed": 0}
    relations, baskets = (
        hdcoint.find_relations(tied, **options),
        hdcoint.scan_baskets(tied, **options).baskets,
    )
    assert (found["verdict"], found["rank"], found["holdout"]) == ("evidence", 2, None)
    assert found["panel"]["pvalue"] == relations.pvalue
    weights = pd.DataFrame([each["weights"] for each in found["relations"]], columns=tied.columns).fillna(0)
    assert pytest.approx(relations.vectors.to_numpy()) == weights.to_numpy().T
    assert [each["stat"] for each in found["baskets"]] == pytest.approx(baskets["stat"].tolist())
    assert found["baskets"][0]["series"] == ["c", "d", "e"]
    assert (found["second_opinion"]["pvalue"], found["second_opinion"]["rank"]) == (0.01, 2)


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, []),
        ({"fdr": True, "holdout": 0.25}, ["--fdr", "--holdout", "0.25"]),
        ({"deterministic": "constant"}, ["--deterministic", "constant"]),
    ],
)
def test_the_function_gives_the_commands_text_and_json(run, tied, options, flags):
    found = hdcoint.check(tied, reps=99, seed=0, **options)
    printed = run("check", tied, "--json", *flags)
    assert printed.pop("data_notes") == []
    assert (
        (found.verdict, found.groups) == (printed["verdict"], printed["groups"]) == ("evidence", [["a", "b"]])
    )
    assert found.to_dict().keys() == printed.keys()
    assert f"{found}\n" == run("check", tied, *flags)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"deterministic": "none"}, "deterministic must be one of 'trend', 'constant'"),
        ({"fdr": "no"}, "fdr must be True or False"),
        ({"holdout": "0.3"}, "such as 0.3, not '0.3'"),
    ],
)
def test_the_function_names_a_bad_option(tied, options, message):
    with pytest.raises(ValueError, match=message):
        hdcoint.check(tied, **options)


@pytest.mark.parametrize("deterministic", ["trend", "constant"])
def test_every_spread_gives_a_z_score_from_its_fields(tied, deterministic):
    data = (tied + 0.05 * np.arange(401)[:, None] + 70) * [1, 30, 0.01, 1, 5, 1, 1, 1]
    found = hdcoint.check(data, reps=39, seed=0, deterministic=deterministic)
    assert found.relations
    for item in (*found.relations, *found.pairs, *found.baskets):
        spread = sum(weight * data[name] for name, weight in weights_of(item).items())
        z = (spread - item["intercept"] - item["trend"] * np.arange(401)) / item["spread_std"]
        assert [z.mean(), z.std(ddof=0)] == pytest.approx([0, 1], abs=1e-7)
        assert (item["trend"] == 0) == (deterministic == "constant")


def test_the_rank_is_at_least_what_the_pairs_imply(run):
    x = pd.DataFrame(plain.random_walks(40, 200)).add_prefix("S")
    x["S1"] = x["S0"] + scipy.signal.lfilter([1], [1, -0.5], noise(200, 1)) / 2
    found = hdcoint.check(x, reps=39, seed=0)
    assert (found.panel["rank"], found.rank, found.groups) == (0, 1, [["S0", "S1"]])
    assert found.relations[0]["weights"].keys() == {"S0", "S1"}
    assert "counts rank 0. The groups below raise that to rank 1" in str(found)


def test_the_words_say_when_the_baskets_go_beyond_the_rank(tied):
    found = hdcoint.check(tied, reps=39, seed=0).to_dict()
    assert "The baskets below would add" not in check_text.relations(found)[0]
    assert "The baskets below would add" in check_text.relations(found | {"rank": 1})[0]


def test_the_words_doubt_a_pair_whose_hedge_ratio_may_be_zero(tied):
    found = hdcoint.check(tied, reps=99, seed=0).to_dict()
    assert found["pairs_found"] == 1
    assert "includes 0" not in " ".join(check_text.lines(found, []))
    pair, runner_up, *_ = found["pairs"]
    for each in (pair, runner_up):
        each |= {"hedge_low": -1.0, "hedge_high": 3.0}
    (doubt,) = (line for line in check_text.lines(found, []) if "includes 0" in line)
    assert f"95% interval of the hedge ratio of {pair['first']} and {pair['second']}" in doubt


def test_the_words_have_the_dates_unit_and_the_logarithms(run, tied):
    text = run("check", np.exp(tied / 100).set_axis(pd.date_range("1990", periods=401, freq="MS")), "--log")
    assert re.search(r"log\(a\) − [\d.]+ × log\(b\) \(p = 0.010, half-life under a month\)", text)
    assert " rows" not in text


def test_trending_series_that_are_stationary_are_said_to_be_so_about_a_trend(run):
    text = run("check", noise(300, 1, 4) + 0.2 * np.arange(301)[:, None])
    assert text.startswith("All 4 series are stationary alone about a trend")
    assert "returns" not in text


def test_a_spread_that_drifts_off_has_not_lasted(tied):
    tied.iloc[281:, 1] += np.linspace(0, 7 * (tied["a"] - tied["b"]).std(), 120)
    held = hdcoint.check(tied, reps=39, seed=0, holdout=0.3).pairs[0]["holdout"]
    assert (held["pvalue"] <= 0.05, held["reverts"]) == (True, False)
    assert held["drift"] == pytest.approx(7, abs=1)


def test_a_holdout_without_a_find_says_so(run):
    assert "dates gave no spread to confirm" in run(
        "check", plain.random_walks(3, 200, 1), "--holdout", "0.3"
    )


def test_the_words_name_the_relations_within_a_screen(run, tied):
    text = run("check", tied)
    assert text.startswith("Evidence of cointegration among 8 series")
    for part in (
        "rank 2: 2 relations and at most 6 common trends",
        "a − ",
        "Baskets of three",
        "Second opinion",
        "Next: --holdout",
    ):
        assert part in text
    assert sum(-(-len(line) // 100) for line in text.splitlines()) <= 24


def test_the_verdict_holds_its_level_over_all_searches():
    found = [hdcoint.check(plain.random_walks(13, 60, seed), 0.2, 19, seed) for seed in range(150)]
    verdicts = [each.verdict for each in found]
    for each in found:
        assert (each.verdict != "none") == bool(
            each.panel["reject"] or each.pairs_found or each.baskets_found
        )
        assert each.rank >= len(each.stationary) + sum(len(group) - 1 for group in each.groups)
        assert f"rank {each.rank}" in str(each)
    assert 0.08 < verdicts.count("evidence") / 150 < 0.2 + 3 * (0.2 * 0.8 / 150) ** 0.5
    assert verdicts.count("mixed") > 10


def test_stationary_series_are_not_headlined_as_cointegration(run):
    x = plain.random_walks(5, 300)
    x[:, 0] = noise(300, 1)
    assert run("check", x).startswith("No relation between series is found")
    assert "nothing to be cointegrated" in run("check", noise(300, 1, 5)).splitlines()[0]


def test_beyond_each_limit_it_says_what_it_left_out(run):
    x = plain.random_walks(301, 40)
    found, text = run("check", x, "--json"), run("check", x)
    assert [found[key] for key in ("rank", "relations", "baskets", "second_opinion")] == [
        None,
        [],
        None,
        None,
    ]
    assert "at most 300 series" in text
    assert "they take at most 13" in text


def test_a_holdout_is_unseen_by_the_fit_and_tells_what_lasts(run, tied):
    tied.iloc[301:, 1] = tied.iloc[300, 1] + plain.random_walks(1, 99, 7)[:, 0]
    found, early = run("check", tied, "--json", "--holdout", "0.25"), run("check", tied[:301], "--json")
    assert found["holdout"] == {"start": "2020-10-28", "first_row": 301, "rows": 100}
    assert [found[key][0].pop("holdout")["reverts"] for key in ("pairs", "baskets")] == [False, True]
    assert all("holdout" in each for each in found["relations"])
    assert (found["pairs"][0], found["panel"]) == (early["pairs"][0], early["panel"])
    text = run("check", tied, "--holdout", "0.25")
    assert "later still reverts" in text
    assert "1 of 2 still revert" in text


def test_a_holdouts_headline_says_when_only_the_best_finds_were_tested(run):
    data = plain.random_walks(1, 400) + noise(400, 1, 25)
    early = run("check", data, "--json", "--holdout", "0.3")
    tested = sum("holdout" in pair for pair in early["pairs"])
    assert tested < early["pairs_found"]
    assert f"of the best {tested} pairs" in check_text.lasted(early, early)


def test_a_spread_that_reverts_far_from_its_line_has_not_lasted(run, tied):
    tied.iloc[301:, 1] += 20
    tied.iloc[-30:, 7] = tied.iloc[-30, 7]
    assert not run("check", tied, "--json", "--holdout", "0.25")["pairs"][0]["holdout"]["reverts"]
    text = run("check", tied, "--holdout", "0.25")
    assert "later strays by" in text
    assert "h is flat for its last 30 rows" in text


def test_seasons_do_not_pass_for_reversion_in_a_short_holdout():
    def reverts(seed):
        x = plain.random_walks(3, 119, seed) + np.tile(4 * noise(11, seed + 100, 3), (10, 1))
        return any(
            pair["holdout"]["reverts"] for pair in hdcoint.check(x, 0.05, 19, 0, holdout=0.3).pairs[:1]
        )

    assert sum(map(reverts, range(40))) <= 8


@pytest.mark.parametrize(
    ("share", "message"),
    [
        ("0.01", "needs at least 21. Choose a share from 0.06 to 0.94"),
        ("30", "such as 0.3, not 30"),
        ("nan", "not nan"),
    ],
)
def test_a_holdout_that_leaves_too_little_is_refused(run, tied, share, message):
    assert message in run("check", tied, "--holdout", share, status=2)


def test_the_report_draws_each_kind_of_spread_with_the_holdout(run, tied, tmp_path):
    tied.iloc[301:, 1] = tied.iloc[300, 1] + plain.random_walks(1, 99, 7)[:, 0]  # the pair ends there
    run(
        "report",
        tied.rename(columns={"a": "<b>$a_$"}),
        "--holdout",
        "0.25",
        "--fdr",
        "-o",
        str(page := tmp_path / "page.html"),
    )
    soup = BeautifulSoup(page.read_bytes(), "html.parser")
    parts = {part.partition("<")[0]: part for part in str(soup).split("<h2>")}
    assert all("The spreads of the" in parts[name] for name in ("Relations", "Pairs", "Baskets"))
    assert [name for name, part in parts.items() if "The hold-out is shaded" in part] == ["Out of sample"]
    assert parts["Out of sample"].count("The hold-out is shaded, from 2020-10-28") == 3
    assert "from 2020-10-28 confirm 1 of 2 relations, 0 of 1 pair and 1 of 1 basket" in parts["Verdict"]
    assert "it is 2 on the early dates, and 1 on all." in parts["Verdict"]
    assert "qvalue" in soup.get_text()
    assert not soup.select("b")


@pytest.mark.parametrize(
    "levels",
    [plain.random_walks(28, 99), np.c_[plain.random_walks(3, 200), noise(200, 1)]],
    ids=["too few early dates for a rank", "a stationary series"],
)
def test_a_holdout_without_a_relation_confirms_none(run, levels, tmp_path):
    text = run("report", levels, "--holdout", "0.3", "-o", str(tmp_path / "page.html"))
    assert "They find nothing to test" in text
    assert "not stable" not in text


def test_trimming_says_how_little_is_left(run, tied):
    tied.iloc[:250, 7] = np.nan
    assert "for lack of h. All series, and all pairs, keep only 151 of the 401 rows." in run(
        "check", tied, "--gaps", "trim"
    )


def test_the_johansen_command(run, tied):
    found = run("johansen", tied, "--json", "--columns", "a", "b", "c")
    expected = hdcoint.johansen(tied[["a", "b", "c"]], "aic", pvalue="wild", reps=99, seed=0)
    assert (found["k"], found["trace_pvalues"]) == (expected.k, expected.trace_pvalues.tolist())
    assert "k = 2, restricted_trend" in run(
        "johansen", tied, "-k", "2", "--pvalue", "asymptotic", "--deterministic", "restricted_trend"
    )
    assert "The largest workable k is" in run("johansen", tied, "-k", "90", status=2)


@pytest.mark.parametrize(
    ("flags", "reps"),
    [([], 199), (["--level", "0.04"], 249), (["--level", "0.2"], 199), (["--reps", "299"], 299)],
)
def test_costly_draws_are_fewer_unless_their_number_is_given(
    tied, tmp_path, capsys, monkeypatch, flags, reps
):
    monkeypatch.setattr("hdcoint.robust.bootstrap.COSTLY", 0)
    monkeypatch.setattr("hdcoint.robust.searches.largest_score.FAR_BEYOND", np.inf)
    tied[["a", "b"]].to_csv(path := tmp_path / "tied.csv")
    assert cli.main(["check", str(path), "--json", *flags]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["verdict"], found["reps"]) == ("evidence", reps)


def test_chosen_draws_stop_at_a_clear_rejection_and_say_so(monkeypatch):
    monkeypatch.setattr("hdcoint.robust.bootstrap.COSTLY", 0)
    clear, close = (
        hdcoint.simulate_panel(15, 600, {"pi": {"family": "pair", "rho": rho}}, seed=0) for rho in (0.2, 0.92)
    )
    early, plain = (hdcoint.check(clear, reps=reps, seed=0) for reps in (None, 39))
    assert (early.reps, early.pvalue, early.groups) == (39, plain.pvalue, plain.groups)
    assert any("stopped after 39 of 199" in note for note in early.notes)
    assert (early.stopped_early, plain.stopped_early) == (True, False)
    assert "could change the verdict" not in early.summary()
    assert "could change the verdict" in hdcoint.check(clear, reps=19, seed=0).summary()
    assert hdcoint.check(clear, reps=199, seed=0).reps == 199
    narrow = hdcoint.check(close, reps=None, seed=0)
    assert (narrow.reps, narrow.pairs_found) == (199, 1)


def test_a_stationary_series_is_no_clear_rejection_of_the_scan(monkeypatch):
    monkeypatch.setattr("hdcoint.robust.bootstrap.COSTLY", 0)
    levels = hdcoint.simulate_panel(60, 150, seed=0)
    levels["X1"] = np.random.default_rng(1).standard_normal(151)
    found = hdcoint.check(levels, reps=None, seed=0)
    assert (found.stationary, found.reps) == (["X1"], 199)
