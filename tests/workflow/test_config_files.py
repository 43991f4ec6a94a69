"""The config as files: includes, removals, and mistakes with their lines."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

from pipeline.cache.digests import ROOT
from pipeline.config import generated, layers, validation
from pipeline.config.layers import ConfigError

EXPERIMENT = (
    "experiments:\n  a:\n    grid: {N: [5], T: [50]}\n    tests:\n      - {method: johansen}\n    reps: 20\n"
)
PARTS = sorted(ROOT.glob("config/*.yaml"))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def resolved(*texts, **files):
    """The config of some texts, as the files 0.yaml, 1.yaml and so on. Other files are named with "__" for "/"."""
    for name, text in ({str(index): text for index, text in enumerate(texts)} | files).items():
        path = Path(name.replace("__", "/") + ".yaml")
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return validation.resolve(layers.of_sources(*(Path(f"{index}.yaml") for index in range(len(texts)))))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (EXPERIMENT + "seed: 1\n" + EXPERIMENT, "line 8: the key 'experiments' is repeated from line 1"),
        (EXPERIMENT + "    reps: 30\n", "line 7: the key 'reps' is repeated from line 6"),
        (EXPERIMENT.replace("    reps", "   reps"), "line 6: this is not valid YAML"),
        (EXPERIMENT.replace("    reps", "\treps"), "line 6: this is not valid YAML.*not tabs"),
        (EXPERIMENT.replace("    reps", "    rep"), "line 6: experiments.a: unknown key 'rep'"),
        (EXPERIMENT.replace("reps: 20", "reps: 10000000000"), "line 6: .*would not fit into memory"),
        (
            EXPERIMENT.replace("johansen}", "johansen}\n      - {method: johansen, k: 0}"),
            "line 6: .*tests.2.k: 0 is",
        ),
        (EXPERIMENT.replace("johansen}", "johansen, k: 30}"), "line 5: .*cell N = 5, T = 50: test"),
        (EXPERIMENT.replace("N: [5], T: [50]", "N,T: [[5, 50]]"), 'line 3: .*need quotes, as in "N,T"'),
        (EXPERIMENT + "    process:\n      ma: [0.1]\n      drif: 1\n", "line 9: .*Did you mean 'drift'"),
        (
            "datasets:\n  a:\n    path: x\n    columns: [A, 0700]\n",
            'line 4: .*reads 0700 as 448, and not as text. Put it in quotes: "0700"',
        ),
        ("datasets:\n  a: {path: x, exclude: [ON]}\n", 'line 2: .*reads ON as true.* Put it in quotes: "ON"'),
        ("datasets:\n  a: {path: x, start: 2020-13-01}\n", "line 2: YAML cannot read 2020-13-01"),
        ("seed: 1\nexperiments: {a: null}\n", "line 2: experiments.a: null removes an earlier entry"),
        ("include:\n  - 1.yml\n", "line 2: include: there is no file '1.yml'"),
        ("seed: 1\ninclude: [0.yaml]\n", "line 2: include: 0.yaml includes itself"),
        ("seed: 1\nown: &a [*a]\n", "line 2: this value contains itself"),
        ("seed: 1\n# café\n".encode("cp1252"), "line 2: this is not text in UTF-8"),
        ('{"seed": 1,\n "seed": 2}', "line 2: the key 'seed' is repeated"),
        (EXPERIMENT + "notebooks:\n  b:\n    path: x\n    needs: [a, aa]\n", "line 10: .*unknown name 'aa'"),
        ("notebooks:\n  bg22: {path: x}\n", "line 2: .*belongs to a shipped notebook"),
        ("notebooks:\n  b: {path: x, parameters: {results: 1}}\n", "line 2: .*Rename 'results'"),
        ("notebooks:\n  b: {path: x, parameters: {lambda: 1}}\n", "line 2: .*Rename 'lambda'"),
        (
            "experiments:\n  a:\n    # reps: 1\n",
            "line 2: experiments.a is empty. To remove the entry, write a: null",
        ),
        (
            "exhibits:\n  a: {kind: bartlett, caption: Size, by N.}\n",
            "line 2: .*text with a comma needs quotes",
        ),
        (
            EXPERIMENT.replace("a:", "a: &a")
            + "  b: *a\nexhibits:\n  c: {kind: rates, experiments: [a, b], x: N, caption: C.}",
            "line 9: .*a and b both have the test 'johansen' at N = 5",
        ),
        ("targets:\n  b: 'results/{sacle}/a'\n", "line 2: .*its only wildcard"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_line(text, message):
    with pytest.raises(ConfigError, match=f"^Invalid config: 0.yaml, {message}"):
        resolved(text)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("measure: adjusted_rate", "line 12: .*needs the experiment's size_adjust"),
        ("measure: rank_rigth", "line 12: .*Did you mean 'rank_right'"),
        ("hue: tset", "line 12: .*Did you mean 'test'"),
        (r"caption: 'Of \(x'", r"line 12: .*no \\\) closes it"),
        (r"caption: 'Of \(x^{2\)'", "line 12: .*do not pair"),
    ],
)
def test_a_mistake_in_an_exhibit(keys, message):
    exhibit = f"exhibits:\n  b:\n    kind: rates\n    experiments: [a]\n    x: N\n    {keys}\n"
    with pytest.raises(ConfigError, match=message):
        resolved(EXPERIMENT + exhibit + ("" if "caption" in keys else "    caption: A.\n"))


def test_a_mistake_that_an_override_makes_names_both_files():
    with pytest.raises(ConfigError, match=r"0.yaml, line 3 \(over sub/b.yaml, line 5\): .*N = 50"):
        resolved("include: [sub/b.yaml]\nexperiments:\n  a: {grid: {N: [50]}}\n", sub__b=EXPERIMENT)


def test_includes_come_first_start_beside_their_file_and_count_once():
    config = resolved(
        "include: [sub/b.yaml, sub/c.yaml]\nseed: 3\nown: {a: .nan, 2020-01-01: [1]}\nexhibits:\n",
        sub__a=EXPERIMENT + "seed: 1\nshard_seconds: 5\n",
        sub__b="include: [a.yaml]\nexperiments: {a: {reps: 30}}\n",
        sub__c="include: [a.yaml]\n",
    )
    assert (config["seed"], config["shard_seconds"], config["experiments"]["a"]["reps"]) == (3, 5, 30)


def test_a_later_file_that_includes_the_same_one_undoes_no_edit():
    config = resolved("include: [a.yaml]\nexperiments: {a: {reps: 7}}", "include: [a.yaml]", a=EXPERIMENT)
    assert config["experiments"]["a"]["reps"] == 7


def test_a_path_starts_beside_its_file_or_where_snakemake_runs():
    Path("sub").mkdir()
    for name in ("both.csv", "sub/both.csv", "here.csv", "sub/beside.csv"):
        Path(name).touch()
    text = yaml.safe_dump(
        {"datasets": {name: {"path": f"{name}.csv"} for name in ("beside", "both", "here")}}
    )
    included = resolved("include: [sub/a.yaml]", sub__a=text)
    passed = validation.resolve(layers.of_sources(Path("sub/a.yaml")))
    assert [entry["path"] for entry in included["datasets"].values()] == [
        "sub/beside.csv",
        "sub/both.csv",
        "here.csv",
    ]
    assert [entry["path"] for entry in passed["datasets"].values()] == [
        "sub/beside.csv",
        "both.csv",
        "here.csv",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_reads_the_same_however_it_was_saved(encoding):
    assert resolved(EXPERIMENT.replace("\n", "\r\n").encode(encoding)) == resolved(EXPERIMENT)


@pytest.fixture(scope="module")
def whole():
    return validation.resolve(layers.of_sources(ROOT / "config.yaml"))


def test_null_removes_an_entry_and_all_that_needs_it(whole):
    include = f"include: [{ROOT / 'config.yaml'}]\n"

    def lost(text):
        config = resolved(include + text)
        sections = ("datasets", "experiments", "exhibits", "notebooks")
        return {name for section in sections for name in whole[section] if name not in config[section]}

    assert lost("experiments: {bg25_size: null, tutorial_size: null}") == {
        "bg25_size",
        "bg25_table2",
        "tutorial_size",
        "restyled",
    }
    assert lost("datasets: {us_macro: null}") == {"us_macro", "verdict_placebos", "robustness_placebos"}
    assert "league" not in resolved(include + "league: null")


@pytest.mark.parametrize("path", PARTS, ids=lambda path: path.stem)
def test_each_shipped_file_stands_alone(path, whole):
    alone = resolved(f"include: [{path}]")
    for section in ("datasets", "experiments", "ensembles", "exhibits"):
        assert alone[section].items() <= whole[section].items()
    assert alone["datasets"] or alone["experiments"]


def test_config_yaml_is_short_and_its_examples_work(monkeypatch):
    text = (ROOT / "config.yaml").read_text(encoding="utf-8")
    assert len(text.splitlines()) <= 80
    monkeypatch.chdir(ROOT)
    uncommented = yaml.safe_load(re.sub(r"(?m)^  # ", "  ", text))
    config = validation.resolve(layers.of_sources(layers.Layer(uncommented)))
    assert {"tails_table", "fair_power"} <= config["exhibits"].keys()
    assert "bg25_table2" not in config["exhibits"]


def test_the_generated_files_are_current():
    for path, text in generated.texts().items():
        assert path.read_text(encoding="utf-8") == text, "See workflow/pipeline/config/generated.py"


def test_editors_find_a_schema_that_takes_the_shipped_files_and_sees_a_slip():
    for path in [
        ROOT / "config.yaml",
        *ROOT.glob("config/**/*.yaml"),
        ROOT / "docs/example/chapter/chapter.yaml",
    ]:
        text = path.read_text(encoding="utf-8")
        named = re.match(r"# yaml-language-server: \$schema=(.*)", text)[1]
        validator = jsonschema.Draft7Validator(json.loads((path.parent / named).read_bytes()))
        validator.validate(yaml.safe_load(text))
    for right, wrong in [("johansen", "johanson"), ("johansen", "johansen, r: 1"), ("reps", "rep")]:
        assert not validator.is_valid(yaml.safe_load(EXPERIMENT.replace(right, wrong)))
