"""Tables and claims on small experiments, as a user's edits of the config would make them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import hdcoint
import shipped
from exhibits import tables
from exhibits.inputs import Inputs
from papers import records, references, scorecard
from papers.claims import CLAIMS
from papers.claims.common import Statement
from pipeline.config.layers import ConfigError
from pipeline.files import read_json, write_json
from pipeline.jobs import data as data_jobs
from pipeline.jobs import figures as figure_jobs
from pipeline.jobs import tables as table_jobs
from pipeline.layout import Layout
from pipeline.simulation import draws, schedule, shards
from shipped import SHIPPED

LIMITS = {"kind": "limits", "experiments": ["a"], "caption": "."}


def inputs(name, spec, experiments):
    found = [hdcoint.run_experiment(each, progress=False)._outcomes for each in experiments]
    empty = {key: {} for key in ("datasets", "panels", "analyses", "ensemble", "panic_counts")}
    simulated = [outcome for each in found for outcome in each]
    return Inputs(
        name=name, spec=spec, quick=True, seed=0, reps=0, simulated=simulated, airy_sums=np.empty(0), **empty
    )


def experiment(*keep):
    return {
        "grid": {"N": [60], "T": [600]},
        "tests": [{"method": "bykhovskaya_gorin"}],
        "keep": list(keep),
        "reps": 50,
    }


def test_a_limits_table_is_the_same_from_the_spectrum_as_from_the_totals():
    spectrum, totals = (
        tables.limits(inputs("a", LIMITS, [experiment(keep)]))[0] for keep in ("spectrum", "totals")
    )
    assert spectrum.equals(totals)
    assert spectrum["simulated"].map(str).astype(float).tolist() == pytest.approx(
        spectrum["limit"].astype(float).tolist(), rel=0.05
    )


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (experiment("change"), r"needs keep: \[totals\]"),
        (experiment() | {"tests": [{"method": "white_noise"}]}, "cannot show"),
    ],
)
def test_a_limits_table_is_refused_without_its_numbers(spec, message):
    with pytest.raises(ConfigError, match=message):
        shipped.resolve(SHIPPED | {"experiments": {"a": spec}, "exhibits": {"t": LIMITS}})


def scored(given):
    """The record of an exhibit that has only claims."""
    return records.record(given, records.match(given), {})


def papers_inputs(name, reps=3, **changes):
    spec = SHIPPED["exhibits"][name]
    return inputs(
        name, spec, [SHIPPED["experiments"][used] | {"reps": reps} | changes for used in spec["experiments"]]
    )


def test_a_coding_error_in_a_claim_is_not_scored(monkeypatch):
    def faulty(inputs):
        raise KeyError("a slip")

    monkeypatch.setitem(CLAIMS, "bg25_fig8", [Statement("§1", "It fits.", faulty)])
    with pytest.raises(KeyError, match="a slip"):
        scored(papers_inputs("bg25_fig8"))


@pytest.mark.parametrize("name", ["bg22_fig3", "bg22_fig4", "bg22_fig8", "bg25_fig5", "ow19_table2"])
def test_an_added_test_leaves_the_papers_claims_and_a_lost_cell_takes_them(name):
    (used,) = SHIPPED["exhibits"][name]["experiments"]
    tests = SHIPPED["experiments"][used]["tests"]
    more = papers_inputs(name, tests=[tests[0] | {"label": "mine", "level": 0.3}, *tests])
    theirs = [outcome for outcome in more.simulated if outcome.test.label != "mine"]
    paper = scored(replace(more, simulated=theirs))
    assert [row["kind"] for row in paper["rows"] if not row.get("changed")][-1] == "claim"
    assert (scored(more)["rows"], scored(more)["label"]) == (paper["rows"], references.label(name))
    assert (records.ADDED in scored(more)["caption"]) == ("test" not in more.spec)
    assert records.ADDED not in paper["caption"]

    less = scored(replace(more, simulated=theirs[:-1]))
    assert (less["label"], records.CHANGED in less["caption"]) == ("", True)
    assert {row["verdict"] for row in less["rows"]} == {"not comparable"}


@pytest.mark.parametrize(
    "change",
    [
        {"process": {"pi": {"family": "random_rank_one"}, "errors": {"law": "student_t", "df": 5}}},
        {"tests": [{"method": "bykhovskaya_gorin", "finite_sample": "auto", "label": "BG", "level": 0.1}]},
    ],
)
def test_a_changed_design_is_not_the_papers(change, tmp_path):
    write_json(path := tmp_path / "bg22_fig4.json", record := scored(papers_inputs("bg22_fig4", **change)))
    rows = scorecard.gather([path])
    assert (record["label"], scorecard.verdict(rows)) == ("", "not the paper's design")
    assert scorecard.reproducing(rows) == "0 of 0"
    assert rows["reason"].tolist() == [scorecard.CHANGED]


def made(tmp_path, monkeypatch, name, *changes):
    """Make an exhibit with its job, and return its record."""
    monkeypatch.chdir(tmp_path)
    # The exhibit's own part of the config is much quicker to check than all of it.
    part = Layout(SHIPPED, "quick").exhibit_config(name) if name in SHIPPED["exhibits"] else {}
    layout = Layout(shipped.resolve(part, *changes), "quick")
    for used in layout.used("experiments", [name]):
        tasks = schedule.tasks(layout, used)
        shards.write(layout.draws(used), *draws.merged(layout.experiment(used), tasks, anew=True))
    for used in layout.used("datasets", [name]):
        data_jobs.panel(layout, used, layout.panel(used), layout.panel_checksum(used))
    if layout.folder(name) == "figures":
        figure_jobs.figure(layout, name, *layout.exhibit_files(name), "phone.png")
    else:
        table_jobs.table(layout, name, *layout.exhibit_files(name))
    return read_json(layout.record(name))


def test_table_2_with_more_dates_keeps_its_own_cells_scored(tmp_path, monkeypatch):
    paper = made(tmp_path, monkeypatch, "bg22_table2")
    longer = {name: {"grid": {"T": [30, 60]}} for name in ("bg22_small_samples", "bg22_small_johansen")}
    more = made(tmp_path, monkeypatch, "bg22_table2", {"experiments": longer})
    assert more["rows"] == paper["rows"]
    assert more["table"]["header"] == [
        "N",
        *(f"{test}, T = {t}" for test in ("BG", "LR", "RALR") for t in (30, 60)),
    ]
    for with_more, without in zip(more["table"]["body"], paper["table"]["body"], strict=True):
        assert with_more[1::2] == without[1:]
        assert [published for _, published, _ in with_more[2::2]] == [""] * 3

    fewer = made(
        tmp_path,
        monkeypatch,
        "bg22_table2",
        {"experiments": {"bg22_small_samples": {"grid": {"N": [5, 11]}}}},
    )
    verdicts = {row["cell"]: row["verdict"] for row in fewer["rows"]}
    assert (fewer["label"], verdicts["N = 5, BG"], verdicts["N = 6, BG"]) == ("", "match", "not comparable")


def test_other_data_under_a_papers_name_is_not_scored(tmp_path, monkeypatch):
    assert made(tmp_path, monkeypatch, "bgk_fig2")["label"] == "BGK Figure 2"
    plotted = pd.read_csv("results/quick/figures/bgk_fig2.csv").set_index("curve")
    levels = pd.read_parquet("results/quick/empirical/bgk_example/panel.parquet")
    eigenvalues = hdcoint.bykhovskaya_gorin(levels, k=2).eigenvalues
    assert plotted.loc["eigenvalues", "x"].tolist() == pytest.approx(eigenvalues[::-1])

    part = {"datasets": {"bgk_example": {"columns": list(levels.columns[:20])}}}
    record = made(tmp_path, monkeypatch, "bgk_fig2", part)
    assert (record["label"], {row["verdict"] for row in record["rows"]}) == ("", {"not comparable"})


def test_any_measure_is_a_figure_and_a_table(tmp_path, monkeypatch):
    fair = {
        "grid": {"N": 10, "T": 60, "pi.rho": [1, 0.5]},
        "process": {"pi": {"family": "autoregressive"}},
        "tests": [{"method": "johansen", "label": "trace"}, {"method": "select_rank", "label": "ours"}],
        "size_adjust": {"pi.rho": 1},
        "reps": 200,
    }
    common = {"experiments": ["fair"], "caption": "Power."}
    exhibits = {
        "lines": common | {"kind": "rates", "x": "pi.rho", "hue": "test", "measure": "adjusted_rate"},
        "bars": common | {"kind": "rate_bars", "x": "pi.rho", "measure": "rank"},
        "table": common
        | {"kind": "rate_table", "rows": ["pi.rho"], "columns": "test", "measure": "rank_right"},
    }
    config = {"experiments": {"fair": fair}, "exhibits": exhibits}
    summary = hdcoint.run_experiment(fair, "fair", progress=False).summary.set_index("measure")
    for name in ("lines", "bars"):
        made(tmp_path, monkeypatch, name, config)
        plotted = pd.read_csv(f"results/quick/figures/{name}.csv").set_index("measure")
        pd.testing.assert_frame_equal(plotted, summary.loc[exhibits[name]["measure"]], check_dtype=False)
    body = made(tmp_path, monkeypatch, "table", config)["table"]["body"]
    expected = [
        f"{100 * row.value:.1f} ({100 * row.se:.1f})" for row in summary.loc["rank_right"].itertuples()
    ]
    assert [ours for row in body for ours, _, _ in row[1:]] == expected
