import functools
import runpy

import numpy as np
import pytest
import yaml

import hdcoint
import plain
from pipeline.cache.digests import ROOT

BG = {"method": "bykhovskaya_gorin", "label": "BG"}


def run(tests, process=None, reps=20, **axes):
    spec = {"grid": {"N": 3, "T": 30, **axes}, "process": process or {}, "tests": tests, "reps": reps}
    return hdcoint.run_experiment(spec)


def walks(n, t, rng, scale=1):
    return scale * rng.standard_t(5, (t + 1, n)).cumsum(axis=0)


def published(levels, rng, k=1):
    pvalue = hdcoint.bykhovskaya_gorin(levels, k).pvalue
    levels[:] = np.nan  # no other test may notice
    return pvalue


@pytest.mark.parametrize("process", [{"drift": 1}, {"function": walks, "options": {"scale": 2}}])
def test_a_function_sees_the_draws_of_the_built_in_tests(process):
    tests = [{"function": published}, {"function": functools.partial(published), "label": "again"}, BG]
    table = run(tests, process, **{"test.k": [1, 2]}).draws.pivot(index=["test.k", "draw"], columns="test")
    assert table["pvalue"].std(axis=1).max() < 1e-9
    assert table["pvalue", "published"].nunique() == 40


def test_a_file_and_a_callable_give_the_same_result(tmp_path):
    (tmp_path / "helper_of_mine.py").write_text("POWER = 2")
    file = tmp_path / "code.py"
    file.write_text(
        "from helper_of_mine import POWER\ndef coin(levels, rng, *, a):\n    return rng.random() ** (a * POWER)"
    )

    def coin(levels, rng, a):
        return rng.random() ** (2 * a)

    from_file, direct = (run([{"function": f, "options": {"a": 1}}]).draws for f in (f"{file}:coin", coin))
    assert from_file.equals(direct)
    assert from_file["test"][0] == "coin(a=1)"
    file.write_text("def coin(levels, rng): return 0.0")
    assert run([{"function": f"{file}:coin"}]).rates["rejection_rate"][0] == 1


def test_axes_reach_the_functions_that_take_them():
    tests = [
        {"function": lambda levels, rng, p: p, "label": "named"},
        {"function": lambda levels, rng, **options: options["p"], "label": "any"},
        {"function": lambda levels, rng: 0.04, "label": "none"},
    ]
    rates = run(tests, **{"test.p": [0.02, 0.9], "test.level": [0.03]}).rates
    assert rates["rejection_rate"].tolist() == [1, 1, 0, 0, 0, 0]
    process = {"function": lambda n, t, rng, theta: np.full((t + 1, n), theta)}
    draws = run(
        [{"function": lambda levels, rng: levels[0, 0]}], process, **{"options.theta": [0.1, 0.7]}
    ).draws
    assert draws["pvalue"].equals(draws["options.theta"])


@pytest.mark.parametrize("value", [1.5, -0.1, np.nan, 2, None, "0.5", (0.1, 0.2), np.ones(3), 1j])
def test_what_is_no_pvalue_stops_the_run(value):
    def odd(levels, rng):
        return value

    with pytest.raises(ValueError, match=r"cell N = 3, T = 30, draw 0: odd returned .*p-value in \[0, 1\]"):
        run([{"function": odd}])


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (np.ones((30, 3)), r"an array of shape \(30, 3\), not numbers of shape \(31, 3\)"),
        (None, "None, not numbers"),
        (np.full((31, 3), np.inf), "missing or infinite"),
        (plain.random_walks(2, 30)[:, [0, 1, 1]], "constant or collinear"),
    ],
)
def test_what_is_no_panel_stops_the_run(value, message):
    def odd(n, t, rng):
        return value

    with pytest.raises(ValueError, match=f"cell N = 3, T = 30, draw 0: odd returned {message}"):
        run([BG], {"function": odd})


@pytest.mark.parametrize(
    ("code", "options", "message"),
    [
        (
            "def f(levels, rng):\n    return 1 / 0",
            {},
            r'(?s)cell N = 3.*:f raised.*own.py", line 2, in f\n +return 1 / 0',
        ),
        ("def f(levels, rng):\n    raise SystemExit", {}, "f raised SystemExit"),
        ("import not_installed\ndef f(levels, rng): ...", {}, "No module named 'not_installed'"),
        ("def f(levels, rng:", {}, "(?s)is not valid Python.*line 1"),
        ("def ff(levels, rng): ...", {}, "unknown function 'f'. Did you mean 'ff'"),
        ("def f(levels): ...", {}, r"cannot be called as f\(levels, rng\)"),
        ("def f(levels, rng, width): ...", {}, "missing a required argument: 'width'"),
        ("def f(levels, rng, width=1): ...", {"widht": 2}, "unknown option 'widht'. Did you mean 'width'"),
    ],
)
def test_a_fault_in_the_users_file_is_named(tmp_path, code, options, message):
    (tmp_path / "own.py").write_text(code)
    with pytest.raises(ValueError, match=message) as error:
        run([{"function": f"{tmp_path}/own.py:f", "options": options}])
    assert "hdcoint" not in str(error.value)


def test_the_worked_example(monkeypatch):
    monkeypatch.chdir(ROOT)
    rival, x = ROOT / "docs/example/rival.py", plain.random_walks(4, 80)
    text = rival.read_text(encoding="utf-8")
    assert len(text.splitlines()) < 30
    assert runpy.run_path(rival)["trace"](np.diff(x, axis=0)) == pytest.approx(
        hdcoint.johansen(x, 1, "restricted_trend").trace[0]
    )
    race = yaml.safe_load(rival.with_name("race.yaml").read_text(encoding="utf-8"))["experiments"]["race"]
    smaller = race | {"grid": race["grid"] | {"N": [20], "test.draws": [19]}, "reps": 100}
    rates = hdcoint.run_experiment(smaller, "race").rates.set_index(["pi.rho", "test"])["rejection_rate"]
    assert rates[1, "wild trace"] < 0.15 < rates[1, "trace"]
    assert rates[0.2, "BG"] > rates[0.2, "wild trace"] > rates[1, "wild trace"]


def test_each_file_has_its_own_helpers_as_they_stand(tmp_path):
    for folder, pvalue in (("a", 0.0), ("b", 1.0)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "shared_name.py").write_text(f"P = {pvalue}")
        (tmp_path / folder / "t.py").write_text(
            "import shared_name\ndef f(levels, rng): return shared_name.P"
        )
    tests = [{"function": f"{tmp_path}/{folder}/t.py:f", "label": folder} for folder in "ab"]
    assert run(tests).rates["rejection_rate"].tolist() == [1, 0]
    (tmp_path / "a/shared_name.py").write_text("P = 1.0")
    assert run(tests).rates["rejection_rate"].tolist() == [0, 0]


def test_one_degenerate_draw_among_many_is_no_rejection():
    def sometimes(n, t, rng):
        return walks(n, t, rng) * [1, 1, rng.random() > 0.05]

    with pytest.raises(ValueError, match=r"draw [1-9].*constant or collinear"):
        run([BG], {"function": sometimes}, reps=200)


def test_a_label_never_shows_a_value_that_the_grid_replaced():
    tests = [{"method": "johansen", "k": 3}, {"function": published, "options": {"k": 3}}]
    assert set(run(tests, **{"test.k": [1, 2]}).rates["test"]) == {"johansen", "published"}
    with pytest.raises(ValueError, match=r"call that axis test\.k"):
        run(tests[1:], **{"options.k": [1, 2]})
