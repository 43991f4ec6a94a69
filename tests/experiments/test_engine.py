import numpy as np
import pytest

import hdcoint
from hdcoint.experiments import methods
from hdcoint.experiments.engine import simulation
from hdcoint.experiments.processes.process import Process
from hdcoint.experiments.spec import design

BG = {"method": "bykhovskaya_gorin"}


def run(tests, process=None, n=6, t=60, reps=20, name="name", seed=7, **axes):
    spec = {"grid": {"N": n, "T": t, **axes}, "process": process or {}, "tests": tests, "reps": reps}
    return hdcoint.run_experiment(spec, name, seed)


@pytest.mark.parametrize(
    ("test", "by_hand"),
    [
        (
            BG | {"k": 2, "r": 3, "finite_sample": True},
            lambda x: hdcoint.bykhovskaya_gorin(x, 2, 3, True).stat,
        ),
        (
            {"method": "johansen", "k": 2, "correction": "reinsel_ahn"},
            lambda x: hdcoint.johansen(x, 2, correction="reinsel_ahn").trace[0],
        ),
        (
            {"method": "johansen", "deterministic": "none", "statistic": "max_eig"},
            lambda x: hdcoint.johansen(x, 1, "none").max_eig[0],
        ),
        ({"method": "white_noise"}, lambda x: hdcoint.white_noise(x[1:]).stat),
        ({"method": "select_rank"}, lambda x: hdcoint.select_rank(x).rank),
    ],
)
def test_experiments_compute_what_the_public_functions_do(test, by_hand):
    process = {"pi": {"family": "autoregressive", "rho": 0}, "x0": {"std": 2}, "drift": 0.1}
    found = run([test, BG | {"k": 3}], process).draws[:20]
    source = Process(process, 6, 60)
    panels = source.draw(source.block, simulation.stream(7, "name", {"N": 6, "T": 60}, 0)).levels
    assert found["stat"].tolist() == pytest.approx([by_hand(x) for x in panels[:20]], abs=1e-8)


def test_a_draw_depends_on_seed_name_cell_and_position_only():
    def stats(tests=(BG,), reps=300, **settings):
        draws = run(list(tests), reps=reps, **settings).draws
        return draws["stat"][draws["test"] == "bykhovskaya_gorin"].to_numpy()

    base = stats()
    assert (stats(reps=100) == base[:100]).all()
    others = [
        {"method": "johansen"},
        {"function": lambda levels, rng: 1.0},
        BG | {"pvalue": "simulated", "k": 2},
    ]
    assert stats([*others, BG]) == pytest.approx(base, abs=1e-10)
    assert len({*base, *stats(seed=1), *stats(name="b")}) == 3 * len(base)


@pytest.mark.parametrize("test", [BG | {"pvalue": "simulated"}, BG | {"pvalue": "wild", "reps": 19}])
def test_monte_carlo_tests_have_their_size_where_the_limit_does_not(test):
    found, asymptotic = run([test, BG], n=4, t=12, reps=2048, name="size", seed=0).rates.itertuples()
    assert abs(found.rejection_rate - 0.05) < 4 * found.se < 0.03
    assert asymptotic.rejection_rate > 0.05 + 4 * asymptotic.se


def test_the_table_of_draws_agrees_with_the_rates():
    tests = [BG, BG | {"pvalue": "simulated"}, {"method": "johansen"}, {"method": "white_noise"}]
    tests += [BG | {"pvalue": "wild", "reps": 50}]
    result = run(tests, {"pi": {"family": "autoregressive"}}, reps=200, **{"pi.rho": [1, 0.3]})
    draws = result.draws
    assert list(draws) == ["N", "T", "pi.rho", "test", "draw", "stat", "pvalue", "reject", "rank"]
    assert (draws["reject"] == (draws["pvalue"] <= 0.05)).all()
    means = draws.groupby(["pi.rho", "test"], sort=False)["reject"].mean()
    assert means.tolist() == pytest.approx(result.rates["rejection_rate"].tolist())
    assert len(result.plot().axes) == 1


def test_an_axis_over_an_option_equals_a_list_of_tests():
    swept = run([BG | {"label": "BG"}, {"method": "white_noise"}], **{"test.k": [1, 2, 3]})
    listed = run([BG | {"k": k} for k in (1, 2, 3)])
    assert list(swept.rates)[:4] == ["N", "T", "test.k", "test"]
    assert swept.rates["test.k"].tolist() == [1, 1, 2, 2, 3, 3]
    assert swept.draws.query("test == 'BG'")["stat"].tolist() == listed.draws["stat"].tolist()
    both = run([BG | {"reps": 19}], **{"test.pvalue": ["asymptotic", "wild"]}).draws
    assert both["pvalue"].nunique() > 30
    assert both["stat"][:20].tolist() == both["stat"][20:].tolist()


def test_numpy_values_and_tuples_give_the_draws_of_a_config_file():
    assert run([BG], n=np.arange(4, 6), t=(60,)).draws.equals(run([BG], n=[4, 5], t=[60]).draws)


def test_a_new_method_is_one_new_file(tmp_path, monkeypatch):
    (tmp_path / "coin.py").write_text(
        "from dataclasses import dataclass\n"
        "from hdcoint.experiments.engine.measures import Change\n"
        "from hdcoint.experiments.engine.method import Method, Verdicts, option\n"
        "@dataclass(frozen=True, kw_only=True)\n"
        "class Test(Method):\n"
        "    above: float = option(0, type='number')\n"
        "    def check(self): pass\n"
        "    def measures(self): return [Change()]\n"
        "    def verdicts(self, arrays): return Verdicts(x := arrays[Change().name], x > self.above)\n"
    )
    monkeypatch.setattr(methods, "__path__", [*methods.__path__, str(tmp_path)])
    rates = run([{"method": "coin"}], **{"test.above": [-1000, 1000]}).rates
    assert rates["rejection_rate"].tolist() == [1, 0]
    with pytest.raises(ValueError, match="Did you mean 'above'"):
        run([{"method": "coin", "abov": 1}])


def test_grids():
    grid = {"N": [10], "T/N": [2.5, 4], "errors.df,gamma.1.value": [[3, 0.1]], "x0": {"far": {"std": 9}}}
    process = {"errors": {"law": "student_t"}, "gamma": [{"family": "diagonal"}]}
    first, second = design.experiment("a", {"grid": grid, "process": process, "tests": [BG], "reps": 1}).cells
    assert (first.t, second.t) == (25, 40)
    assert first.key == {"N": 10, "T/N": 2.5, "errors.df": 3, "gamma.1.value": 0.1, "x0": "far"}
    assert first.process.spec == {
        "errors": {"law": "student_t", "df": 3},
        "gamma": [{"family": "diagonal", "value": 0.1}],
        "x0": {"std": 9},
    }
    assert process == {"errors": {"law": "student_t"}, "gamma": [{"family": "diagonal"}]}
