import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import shipped
from checkout import Checkout
from pipeline import selection
from pipeline.config.layers import ConfigError
from pipeline.files import read_json
from pipeline.jobs import league_table
from pipeline.layout import Layout
from pipeline.league import conclusions, entrants
from pipeline.league.standings import POWER, USABLE_POWER, Loss, Standings, is_our_test, is_rival
from shipped import SHIPPED

SMALL = {
    "sizes": [[3, 40], [6, 60]],
    "reps": 40,
    "quick_reps": 2,
    "designs": {
        "calm": {},
        "mixed": {"mix": True},
        "coins": {"placebo": "crypto"},
        "one": {"pi": {"family": "autoregressive", "rho": 0}, "mix": True},
    },
    "methods": {
        "bg": {"method": "bykhovskaya_gorin", "label": "BG"},
        "rank": {"method": "select_rank", "most_series": 3},
    },
}
MINE = """
import numpy as np

def mine(levels, rng):
    if rng.random() < 0.05:
        raise KeyError("no luck")
    return {"stat": -np.linalg.eigvals(np.cov(levels.T) @ np.linalg.inv(np.cov(np.diff(levels.T)))).real.min()}
"""


def test_a_method_joins_and_only_its_own_jobs_run(tmp_path):
    checkout = Checkout(
        tmp_path / "a b", scale="paper", league=SMALL, datasets={"crypto": {"source": "crypto"}}
    )
    results, target = checkout.folder / "results/paper", "results/paper/tables/league.csv"
    checkout.run(target)
    before, shards = pd.read_csv(checkout.folder / target), checkout.stamps("results/paper/shards/**/*.npz")
    assert list(before) == ["design", "N", "T", "method", "measure", "value", "se"]
    assert set(before["design"]) == {"calm", "mixed", "one"}  # there is no network
    assert set(before.query("method == 'rank' and N == 6")["measure"]) == {"too_costly"}

    (checkout.folder / "mine.py").write_text(MINE)
    (checkout.folder / "mine.yaml").write_text(
        'league: {methods: {mine: {function: "mine.py:mine", label: "=<i>"}}}'
    )
    output = checkout.run("results/paper/notebooks/league.html", "--configfile", "mine.yaml")
    now = checkout.stamps("results/paper/shards/**/*.npz")
    assert [path.parts[-3] for path, _ in now.items() - shards.items()] == ["mine"]
    after = pd.read_csv(checkout.folder / target)
    assert after[after["method"] != "'=<i>"].reset_index(drop=True).equals(before)
    assert (
        after.query("design == 'one' and measure == 'adjusted_rate'")["value"].gt(0.7).tolist() == [True] * 5
    )
    assert json.loads((results / "league/record.json").read_bytes())["designs"] == {
        "calm": None,
        "mixed": None,
        "one": "mixed",
    }
    page = (results / "notebooks/league.html").read_text(encoding="utf-8")
    assert all(
        text in page for text in ("=&lt;i&gt;", "too costly", "Some draws raised", "is missing: coins")
    )
    assert "<i>" not in page
    assert "Draws that raised were left out" in output
    with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyError, match="no luck"):
        patch.chdir(checkout.folder)
        exec(pd.read_csv(results / "league/failures.csv")["replay"][0], {})


BROKEN = """
import numpy as np

def always(levels, rng):
    if rng.random() < 0.5:
        return np.nan
    raise KeyError("no luck")

def on_relations(levels, rng):
    # It is right on the nulls. Where it sees the relation, it raises on most draws, and rejects on the rest.
    strength = np.linalg.eigvals(np.cov(np.diff(levels.T)) @ np.linalg.inv(np.cov(levels.T))).real.max()
    if strength > 1.4 and rng.random() < 0.77:
        raise KeyError("no luck")
    return {"stat": strength, "reject": strength > 1.4}
"""


def test_a_broken_method_changes_nothing_that_the_league_says_of_the_others(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "broken.py").write_text(BROKEN)
    league = SMALL | {"sizes": [[3, 200]], "quick_reps": 40}
    league["designs"] = {name: entry for name, entry in SMALL["designs"].items() if name != "coins"}

    def standings(**added):
        layout = Layout(shipped.resolve({"league": league | {"methods": SMALL["methods"] | added}}), "quick")
        table, record, differences, *others = layout.league_files()
        league_table.league(layout, layout.league_draws(), table, record, differences, *others)
        (found,) = Standings.by_size(pd.read_csv(table), pd.read_csv(differences), read_json(record))
        return found

    before = standings()
    after = standings(flaky={"function": "broken.py:on_relations"}, dead={"function": "broken.py:always"})
    assert (
        after.record["designs"] == before.record["designs"] == {"calm": None, "mixed": None, "one": "mixed"}
    )
    assert after.power.loc[before.power.index].equals(before.power)
    assert after.of("rejection_rate").loc["flaky"].tolist() == [0, 0, 1]
    assert np.isnan(after.power.loc["flaky", "one"])
    assert conclusions.advice([after]) == conclusions.advice([before])
    assert conclusions.losses(after) == conclusions.losses(before)


def test_the_shipped_methods_see_the_same_draws():
    here = Layout(shipped.resolve(SHIPPED), "paper")
    first, *others = map(here.experiment, here.league_experiments(()))
    assert {each.name for each in others} == {first.name}
    cells = [(cell.key, cell.process.spec) for cell in first.cells]
    assert all((cell.key, cell.process.spec) in cells for each in others for cell in each.cells)
    assert [
        entrants.null_of(here.config, name)
        for name in ("one pair", "rank 2", "rank N − 2 with lags", "relation and variance break")
    ] == [
        "Gaussian",
        "correlated",
        "own lags",
        "variance break",
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"methods": {"mine": {"function": "nowhere.py:f"}}}, "league.methods.mine: .*no file nowhere.py"),
        ({"methods": {"mine": {"method": "johansen", "kk": 2}}}, "league.methods.mine: .*Did you mean 'k'"),
        ({"methods": {"a": {"method": "johansen"}, "b": {"method": "johansen", "label": "a"}}}, "same label"),
        ({"methods": {"a": {"method": "johansen", "most_series": 2}}}, "no size"),
        ({"methods": {"a": {"method": "johansen", "level": 0.3}}}, "takes no level"),
        ({"methods": {"a": None}}, "needs a method"),
        (
            {"designs": {"a": {}, "b": {"pi": {"family": "diagonal", "value": -1, "rank": "N-4"}}}},
            "b, N = 3: rank N-4",
        ),
        ({"designs": {"a": {}, "b": {"placebo": "sp10"}}}, "unknown data set 'sp10'"),
        ({"designs": {"a": {"pi": -0.5}, "b": {}}}, "a, N = 3: the first design .* can have no relation"),
        ({"situations": {"Mine": ["clam"]}}, "league.situations.Mine: .*no design 'clam'"),
        ({"designs": {"a": {"most_series": 3}}}, "a, N = 6: the first design .* every size"),
    ],
)
def test_a_mistake_is_named(change, message):
    with pytest.raises(ConfigError, match=message):
        shipped.resolve(SHIPPED | {"experiments": {}, "exhibits": {}, "league": SMALL | change})


def test_an_older_config_keeps_the_name():
    mine = {"grid": {"N": 3, "T": 40}, "tests": [{"method": "johansen"}], "reps": 5}
    config = shipped.resolve(SHIPPED | {"experiments": {"league": mine}, "exhibits": {}, "only": ["league"]})
    layout = Layout(config, "quick")
    files = selection.files(layout, selection.of_run(layout))
    assert files
    assert all(file.startswith("results/quick/experiments/league/") for file in files)


def test_the_shipped_labels_agree_with_the_sides():
    methods = SHIPPED["league"]["methods"]
    assert [name for name in methods if is_our_test(methods[name])] == [
        "find_relations",
        "scan_pairs",
        "scan_baskets",
    ]
    for entry in methods.values():
        assert is_rival(entry) == (conclusions.OUR_TAG not in entry["label"])


def test_neither_a_wide_adjusted_error_nor_our_variant_of_the_published_test_hides_a_loss():
    power = {"published": 0.9, "wild": 0.9, "own": 0.7}
    errors = {"rejection_rate": 0.03, "adjusted_rate": 0.15}
    rows = [("calm", "rejection_rate", name, 0.05) for name in power]
    rows += [("one", measure, name, value) for measure in errors for name, value in power.items()]
    table = pd.DataFrame(rows, columns=["design", "measure", "method", "value"]).assign(N=5, T=50)
    paired = pd.DataFrame(errors.items(), columns=["measure", "se"])
    paired = paired.assign(method="published", less="own", design="one", N=5, T=50)
    methods = {
        "published": {"method": "bykhovskaya_gorin"},
        "wild": {"method": "bykhovskaya_gorin", "pvalue": "wild"},
        "own": {"method": "find_relations"},
    }
    record = {"reps": 500, "level": 0.05, "methods": methods, "designs": {"calm": None, "one": "calm"}}
    (standings,) = Standings.by_size(table, paired, record)
    assert standings.losses() == [
        Loss("one", "rejection_rate", winner="published", oversized_winner=None, our_best="own")
    ]
    assert list(standings.leaders(["one"], USABLE_POWER).index) == ["published", "wild"]
    (unsure,) = Standings.by_size(table, paired.assign(se=0.15), record)
    assert not unsure.losses()
    assert "own" in unsure.leaders(["one"], USABLE_POWER)


def test_a_method_that_breaks_its_size_wins_nothing():
    rates = {  # on the two nulls and the alternative, and then adjusted
        "reckless": (0.4, 0.9, 1.0, 0.95),
        "blunt": (0.4, 0.9, 1.0, None),
        "sharp": (0.05, 0.5, 0.8, 0.8),
        "close": (0.05, 0.5, 0.79, 0.79),
        "steady (ours)": (0.05, 0.06, 0.6, None),
        "asleep": (0.0, 0.0, 0.0, None),
    }
    places = [
        ("calm", "rejection_rate"),
        ("hard", "rejection_rate"),
        ("one", "rejection_rate"),
        ("one", "adjusted_rate"),
    ]
    rows = [
        (*place, name, value)
        for name, values in rates.items()
        for place, value in zip(places, values, strict=True)
    ]
    table = pd.DataFrame(rows, columns=["design", "measure", "method", "value"]).dropna().assign(N=5, T=50)
    fragile = table[table["method"] == "steady (ours)"].assign(method="fragile")
    fragile.loc[fragile["design"] == "hard", ["measure", "value"]] = "failed", 1
    table = pd.concat([table, fragile])
    paired = pd.DataFrame(
        {
            "method": "sharp",
            "less": ["close", "close", "steady (ours)"],
            "measure": ["adjusted_rate", "rejection_rate", "rejection_rate"],
        }
    )
    record = {
        "reps": 500,
        "level": 0.05,
        "methods": {name: {} for name in (*rates, "fragile")} | {"steady (ours)": {"method": "robust_test"}},
        "designs": {"calm": None, "hard": None, "one": "calm"},
        "config": {"situations": {"Tame": ["calm", "one", "removed"], "No relation": ["hard"], "Off": None}},
    }
    (standings,) = Standings.by_size(table, paired.assign(design="one", N=5, T=50, se=0.01), record)
    assert np.isnan(standings.mean_power["blunt"])
    assert standings.leaders(["one"], "power").to_dict() == {"sharp": 0.8, "close": 0.79}
    assert conclusions.advice([standings]) == {
        "Few series: N = 5, T = 50": [
            "Tame. Use sharp or close, with a mean power of 79% to 80%. Outside this situation, sharp breaks its "
            "size on hard and close on hard.",
            "If you cannot tell. Use steady (ours), with a mean power of 60%.",
        ]
    }
    assert conclusions._elsewhere(
        standings, ["reckless", "blunt", "sharp", "steady (ours)", "close"], ["one"]
    ) == ["Outside this situation, they break their size on 0 to 2 nulls, and steady (ours) on the fewest."]
    assert list(conclusions.advice([replace(standings, n=20)])) == ["Tame", "If you cannot tell"]
    (unsteady,) = Standings.by_size(table[table["method"] != "steady (ours)"], standings.differences, record)
    assert "But sharp breaks its size on hard." in conclusions.answer(unsteady, ["calm", "hard", "one"])
    for right, words in [
        (0.6, "use sharp: the rank is right in 60%"),
        (0.1, "at best, the rank is right in 10%"),
    ]:
        count = {"method": "sharp", "design": "one", "measure": "rank_right", "value": right}
        counting = replace(standings, rows=pd.concat([standings.rows, pd.DataFrame([count])]))
        assert words in conclusions.answer(counting, ["calm", "one"])
    assert conclusions.unfit(standings).endswith("reckless and blunt.")
    assert standings.losses() == [
        Loss("one", POWER, winner="sharp", oversized_winner=None, our_best="steady (ours)")
    ]
    ranks = table[table["measure"] == "rejection_rate"].query("design == 'one'").assign(measure="rank_right")
    ranks["value"] = ranks["method"].map({"reckless": 0.9, "sharp": 0.5, "steady (ours)": 0.2}).fillna(0)
    (ranked,) = Standings.by_size(pd.concat([table, ranks]), standings.differences, record)
    assert ranked.losses()[1] == Loss(
        "one", "rank_right", winner="sharp", oversized_winner="reckless", our_best="steady (ours)"
    )
    shares = [re.findall(r"\d+%", text) for text in conclusions.losses(ranked)]
    assert shares == [["80%", "60%"], ["50%", "90%", "20%"]]
    (quick,) = Standings.by_size(table, standings.differences, record | {"reps": 1})
    assert (conclusions.advice([quick]), quick.losses()) == ({}, [])
