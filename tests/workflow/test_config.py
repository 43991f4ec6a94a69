import json

import pytest
from snakemake.cli import parse_config

import hdcoint
import shipped
from exhibits import figures, inferred, kinds, tables
from exhibits.values import published
from papers import claims, references
from pipeline import selection
from pipeline.cache import digests
from pipeline.config import overrides, validation
from pipeline.config.layers import ConfigError, Layer
from pipeline.layout import Layout
from shipped import SHIPPED

HEAVY_TAILS = {
    "grid": {"N": [20, 40], "T": [300]},
    "process": {"errors": {"law": "student_t", "df": 3}},
    "tests": [{"method": "bykhovskaya_gorin", "k": 2}],
    "reps": 2000,
}


def resolve(**changes):
    return shipped.resolve(SHIPPED | {"experiments": {}, "exhibits": {}} | changes)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rep": 5}, "unknown key 'rep'. Did you mean 'reps'"),
        ({"process": {"erors": {}}}, "unknown key 'erors'. Did you mean 'errors'"),
        ({"process": {"errors": {"law": "student"}}}, "Did you mean 'student_t'"),
        ({"process": {"errors": {"law": "student_t"}}}, "'df' is a required"),
        ({"process": {"errors": {"df": 3}}}, "unknown key 'df'"),
        ({"tests": [{"method": "bykhovskaya_gorin", "lag": 2}]}, "unknown key 'lag'"),
        ({"tests": [{"method": "johansen", "r": 2}]}, "unknown key 'r'"),
        ({"tests": [{"method": "johansen", "k": 2, "correction": "onatski_wang"}]}, "k = 1 only"),
        ({"tests": [{"method": "bykhovskaya_gorin", "r": 11}]}, "pvalue: simulated"),
        ({"tests": [{"method": "white_noise"}] * 2}, "same label"),
        (
            {"grid": {"N": [20, 100], "T": [300]}},
            r"cell N = 100, T = 300.*T/N > k \+ 1.*largest workable k is 1",
        ),
        (
            {"tests": [{"method": "bykhovskaya_gorin", "pvalue": "wild", "level": 0.001}]},
            "could never reject",
        ),
        ({"tests": [{"method": "bykhovskaya_gorin", "level": "1e-3"}]}, "Write it out"),
        ({"grid": {"N": [20], "T": [300], "k": [1, 2]}}, "k is an option of a test"),
        ({"grid": {"N": [20], "T": [300], "test.kk": [1]}}, "reaches no test.*Did you mean 'k'"),
        ({"grid": {"N": [20], "T": [300], "test.k": [1, 0]}}, "test.k = 0: tests.1.k: 0 is less"),
        ({"grid": {"N": [20], "T": [300], "test.k": [1, 20]}}, "test.k = 20.*largest workable k is 13"),
        ({"tests": [{"method": "johanson"}]}, "Did you mean 'johansen'"),
        ({"tests": [{"k": 1}]}, "needs a 'method' or a 'function'"),
        ({"tests": [{"function": "mine"}]}, "file.py:name"),
        ({"tests": [{"function": "absent.py:f"}]}, "There is no file absent.py"),
        ({"tests": [{"function": "a.py:f", "method": "johansen"}]}, "unknown key 'method'"),
        ({"tests": [{"method": "bykhovskaya_gorin", "reps": 99}]}, "Only a wild test"),
        ({"process": {"function": "a.py:f", "drift": 1}}, "unknown key 'drift'"),
        ({"process": {"options": {"a": 1}}}, "'function' is a dependency of 'options'"),
        (
            {"process": {"gamma": [{"family": "diagonal", "value": [0.1, 0.2]}]}},
            "2 coefficients are listed for 20",
        ),
        ({"process": {"ma": [{"entries": [[21, 1, 0.5]]}]}}, "row 21 is outside"),
        ({"grid": {"N": [20]}}, "one of T and T/N"),
        ({"grid": {"N": [20.5], "T": [300]}}, "20.5 is not of type 'integer'"),
        ({"grid": {"N": [20, 20], "T": [300]}}, "lists it twice"),
        ({"grid": {"N": [20], "T": [300], "errors.dff": [3]}}, "unknown key 'dff'. Did you mean 'df'"),
        ({"grid": {"N": [20], "T": [300], "errors.df": [3, -1]}}, "cell N = 20, T = 300, errors.df = -1"),
        ({"process": {"pi": {"entries": [[1, 1, 0.01]]}}}, "explosive"),
        ({"process": {"gamma": [0.6, 0.6]}}, "explosive"),
        ({"process": {"pi": {"family": "random_symmetric", "lambda": 2.1}}}, "explosive"),
        ({"process": {"pi": {"entries": [[21, 1, -0.5]]}}}, "row 21 is outside"),
        ({"process": {"drift": [1, 2]}}, "drift has 2 entries"),
        ({"process": {"drift": float("nan")}}, "NaN"),
        ({"process": {"covariance": {"family": "equicorrelated", "rho": -0.5}}}, "not positive definite"),
        ({"process": {"volatility": {"model": "garch", "alpha": 0.5, "beta": 0.6}}}, r"alpha \+ beta < 1"),
    ],
)
def test_a_bad_experiment_is_named(change, message):
    with pytest.raises(ConfigError, match=message) as in_config:
        resolve(experiments={"mine": HEAVY_TAILS | change})
    with pytest.raises(ValueError, match=message) as in_python:
        hdcoint.run_experiment(HEAVY_TAILS | change)
    assert str(in_config.value) == f"Invalid config: {in_python.value}"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"only": "mien", "experiments": {"mine": HEAVY_TAILS}},
            "only: unknown name 'mien'. Did you mean 'mine'",
        ),
        (
            {"experiments": {"a": HEAVY_TAILS | {"process": {"placebo": "sp10"}}}},
            "unknown data set 'sp10'. Did you mean",
        ),
        ({"experiments": {"mine": HEAVY_TAILS, "mien": {"reps": 5}}}, "Did you mean to change 'mine'"),
        ({"datasets": SHIPPED["datasets"] | {"sp10": {"k": 1}}}, "Did you mean to change 'sp100'"),
        ({"scale": "fast"}, "quick, paper"),
        ({"experiment": {}}, "Did you mean 'experiments'"),
        ({"experiments": {"a b; rm": HEAVY_TAILS}}, "becomes a file name"),
        ({"datasets": {"mine": {"path": "x", "logs": True}}}, "Did you mean 'log'"),
        ({"datasets": {"bg22": {"path": "x"}}}, "belongs to a notebook"),
        (
            {"exhibits": {"x": {"kind": "rates", "caption": "", "experiments": ["no"], "x": "N"}}},
            "unknown experiment 'no'",
        ),
    ],
)
def test_other_mistakes_are_named(change, message):
    with pytest.raises(ConfigError, match=message):
        resolve(**change)


def test_a_whole_experiment_replaces_one_of_the_same_name_in_any_earlier_layer():
    whole = {key: value for key, value in HEAVY_TAILS.items() if key != "process"}

    def merged(*entries):
        return overrides.merge([Layer({"experiments": {"a": entry}}) for entry in entries])["experiments"][
            "a"
        ]

    assert merged(HEAVY_TAILS, whole) == whole
    assert merged(HEAVY_TAILS, {"reps": 5}) == HEAVY_TAILS | {"reps": 5}
    assert merged(HEAVY_TAILS, whole, {"reps": 5}) == whole | {"reps": 5}
    assert HEAVY_TAILS["reps"] == 2000


def test_the_command_line_says_what_a_file_would():
    names = {"datasets": {"2020": {"path": "2020", "columns": ["7", "true"], "k": [1, 2], "log": True}}}
    own = {"experiments": {"test": {"tests": [{"label": "5", "options": {"start": 1, "level": 0.01}}]}}}
    for config in (SHIPPED, names, own):
        arguments = [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in config.items()]
        assert overrides.typed(parse_config(arguments)) == config
    assert overrides.typed(parse_config(["all={a: [.5, +1, 10_000, 1e-3, TRUE, x]}"])) == {
        "all": {"a": [0.5, 1, 10000, 0.001, True, "x"]}
    }


def test_an_older_config_may_call_a_data_set_tutorial():
    layout = Layout(
        shipped.resolve(SHIPPED | {"datasets": SHIPPED["datasets"] | {"tutorial": {"path": "x"}}}),
        "quick",
    )
    assert (selection.of_run(layout).notebooks.count("tutorial"), layout.template("tutorial").stem) == (
        1,
        "dataset",
    )


def test_a_missing_file_is_named(tmp_path):
    (tmp_path / "prices.csv").touch()
    config = resolve(datasets={"a": {"path": str(tmp_path / "price.csv")}, "b": {"path": str(tmp_path)}})
    with pytest.raises(ConfigError, match=r"datasets.a.path: there is no file.*Did you mean.*prices.csv"):
        validation.check_paths([], "datasets", selection.user_files(Layout(config, "quick")))
    validation.check_paths([], "datasets", selection.user_files(Layout(config | {"only": ["b"]}, "quick")))


def test_the_shipped_config_is_whole():
    config = shipped.resolve(SHIPPED)
    for name, spec in config["exhibits"].items():
        notebook = name.partition("_")[0]
        assert f'\\"{name}\\"' in Layout(config, "quick").template(notebook).read_text(encoding="utf-8")
        scored = bool(published(name) or name in claims.CLAIMS)
        assert scored == (
            bool(references.label(name)) and name not in ("bg25_fig11", "bg25_sums_power")
        )  # with no claim
        assert Layout(config, "quick").in_config_file(part := Layout(config, "quick").exhibit_config(name))
        assert not Layout(config, "quick").in_config_file(part | {"seed": 1})
        assert bool(references.label(name)) == (notebook in references.PAPERS)
        makers = [module for module in (figures, inferred, tables) if hasattr(module, spec["kind"])]
        assert len(makers) == (spec["kind"] != kinds.REMARKS)
    for name, spec in config["experiments"].items():
        quick, paper = (Layout(config, scale).experiment(name).reps for scale in ("quick", "paper"))
        assert 1 <= quick <= spec["reps"] == paper
        assert len(Layout(config, "quick").experiment_files(name)) == 3  # some notebook shows it


@pytest.mark.parametrize(
    ("only", "experiments", "exhibits", "notebooks", "data"),
    [
        ("bgk", [], 3, ["bgk"], ["sp100", "bgk_example"]),
        ("bg22_fig2, us_macro", ["bg22_size"], 1, ["us_macro"], ["us_macro"]),
        (["bg22_size", "bg25_size"], ["bg22_size", "bg25_size"], 0, [], []),
    ],
)
def test_only(only, experiments, exhibits, notebooks, data):
    layout = Layout(shipped.resolve(SHIPPED | {"only": only}), "quick")
    run = selection.of_run(layout)
    found = (run.experiments, len(run.exhibits), run.notebooks, selection.datasets(layout))
    assert found == (experiments, exhibits, notebooks, data)


def test_a_missing_download_leaves_out_only_what_rests_on_it():
    placebos = {name: HEAVY_TAILS | {"process": {"placebo": name}} for name in ("crypto", "sp100")}
    exhibits = {name: SHIPPED["exhibits"][name] for name in ("bg25_fig11", "ow19_fig1")}
    config = shipped.resolve({"datasets": SHIPPED["datasets"], "experiments": placebos, "exhibits": exhibits})
    run = selection.of_run(Layout(config, "quick"), missing=["crypto"])
    assert (run.experiments, run.exhibits) == (["sp100"], ["ow19_fig1"])
    assert set(selection.of_run(Layout(config, "quick")).analysed) - set(run.analysed) == {"crypto"}


def test_a_users_digest_follows_the_files_beside_it(tmp_path):
    (tmp_path / "tools").mkdir()
    texts = {
        "a.py": "import b",
        "b.py": "from tools import c",
        "tools/c.py": "from . import d",
        "tools/d.py": "",
        "e.py": "",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)

    def changed_by(name):
        before = digests.of_user_code.__wrapped__(tmp_path / "a.py")
        (tmp_path / name).write_text(texts[name] + "\nx = 1")
        return digests.of_user_code.__wrapped__(tmp_path / "a.py") != before

    assert list(map(changed_by, texts)) == [True, True, True, True, False]


def test_code_digests_follow_the_imports(tmp_path, monkeypatch):
    import shutil

    for folder in ("src", "workflow"):
        shutil.copytree(
            digests.ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    monkeypatch.setattr(digests, "PACKAGES", (tmp_path / "src", tmp_path / "workflow"))
    watched = [
        "hdcoint.experiments.engine.measures",
        "hdcoint.experiments.processes.placebo",
        "pipeline.jobs.data",
        "pipeline.jobs.tables",
        "pipeline.jobs.figures",
    ]

    def current():
        digests.of_code.cache_clear()
        digests._parse.cache_clear()
        return {module: digests.of_code(module) for module in watched}

    def changed_by(file, addition="\nCHANGED = 1\n"):
        before, path = current(), tmp_path / "src/hdcoint" / file
        path.write_text(path.read_text(encoding="utf-8") + addition, encoding="utf-8")
        return [module.rpartition(".")[2] for module, digest in current().items() if digest != before[module]]

    try:
        assert changed_by("plots/theme.py") == ["figures"]
        assert set(changed_by("reading/dates.py")) == {"data", "tables", "figures"}  # no simulation
        assert changed_by("inference/johansen/rank_tests.py") == ["tables", "figures"]
        assert changed_by("distributions/airy.csv", "\n")[0] == "data"
        assert changed_by("canonical/gram.py", "# only a comment\n") == []
        assert len(changed_by("canonical/regressors.py")) == len(watched)
    finally:
        monkeypatch.undo()
        current()
