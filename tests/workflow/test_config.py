import pytest
import yaml

from papers import claims, figures, kinds, scoring, tables
from pipeline import configuration, digests, plan
from pipeline.layout import Layout

SHIPPED = yaml.safe_load((digests.ROOT / "config.yaml").read_text(encoding="utf-8"))
HEAVY_TAILS = {
    "grid": {"N": [20, 40], "T": [300]},
    "process": {"errors": {"law": "student_t", "df": 3}},
    "tests": [{"method": "bykhovskaya_gorin", "k": 2}],
    "reps": 2000,
}


def resolve(**changes):
    return configuration.resolve(SHIPPED | {"experiments": {}, "exhibits": {}} | changes)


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
    with pytest.raises(configuration.ConfigError, match=message):
        resolve(experiments={"mine": HEAVY_TAILS | change})


@pytest.mark.parametrize(
    ("change", "message"),
    [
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
    with pytest.raises(configuration.ConfigError, match=message):
        resolve(**change)


def test_a_whole_experiment_replaces_one_of_the_same_name():
    merged = SHIPPED | {"exhibits": {}, "experiments": {"a": HEAVY_TAILS | {"reps": 5}}}
    whole = {key: value for key, value in HEAVY_TAILS.items() if key != "process"}
    assert configuration.resolve(merged, {"experiments": {"a": whole}})["experiments"]["a"] == whole
    assert "process" in configuration.resolve(merged, {"experiments": {"a": {"reps": 5}}})["experiments"]["a"]


def test_the_shipped_config_is_whole():
    config = configuration.resolve(SHIPPED)
    for name, spec in config["exhibits"].items():
        notebook = name.partition("_")[0]
        assert f'\\"{name}\\"' in Layout(config, "quick").template(notebook).read_text(encoding="utf-8")
        assert notebook == "robustness" or scoring.published(name) or name in claims.CLAIMS
        assert callable(getattr(figures if spec["kind"] in kinds.FIGURES else tables, spec["kind"]))
    for experiment in config["experiments"].values():
        assert (
            1
            <= plan.replications(experiment, "quick")
            <= experiment["reps"]
            == plan.replications(experiment, "paper")
        )


def test_code_digests_follow_the_imports(tmp_path, monkeypatch):
    import shutil

    for folder in ("src", "workflow"):
        shutil.copytree(
            digests.ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    monkeypatch.setattr(digests, "PACKAGES", (tmp_path / "src", tmp_path / "workflow"))
    watched = [
        "hdcoint.experiments.engine",
        "scripts.analyse",
        "scripts.panel",
        "scripts.table",
        "scripts.figure",
    ]

    def current():
        digests.of_code.cache_clear()
        digests._parse.cache_clear()
        return {module: digests.of_code(module) for module in watched}

    def changed_by(file, addition="\nCHANGED = 1\n"):
        before, path = current(), tmp_path / "src/hdcoint" / file
        path.write_text(path.read_text(encoding="utf-8") + addition, encoding="utf-8")
        return [module.partition(".")[2] for module, digest in current().items() if digest != before[module]]

    try:
        assert changed_by("plots.py") == ["figure"]
        assert changed_by("reading/dates.py") == ["panel"]
        assert changed_by("inference/johansen.py") == ["table", "figure"]
        assert changed_by("distributions/airy.csv", "\n")[0] == "analyse"
        assert changed_by("canonical/gram.py", "# only a comment\n") == []
        assert len(changed_by("canonical/gram.py")) == len(watched)
    finally:
        monkeypatch.undo()
        current()
