import numpy as np
import pytest

import hdcoint
from hdcoint.experiments import design, engine, summary
from hdcoint.experiments.process import Process, levels
from hdcoint.inference.resampling import stack_size

BG = {"method": "bykhovskaya_gorin"}


def cell_of(tests, process=None, n=6, t=60):
    return design.cells({"grid": {"N": [n], "T": [t]}, "process": process or {}, "tests": tests})[0]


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
    cell = cell_of([test, BG | {"k": 3}], process)
    found = summary.outcome(cell, test, engine.simulate(7, "name", cell, [4]))
    panels = levels(
        *Process(process, 6, 60).draw(stack_size(6, 60), engine.stream(7, "name", cell["key"], 4))
    )
    assert found.stat[:20] == pytest.approx([by_hand(x) for x in panels[:20]], abs=1e-8)


def test_a_draw_depends_on_seed_name_cell_and_block_only():
    def largest(seed=0, name="a", tests=(BG,), blocks=(0, 1)):
        cell = cell_of(list(tests))
        return summary.outcome(cell, BG, engine.simulate(seed, name, cell, blocks)).largest[:, 0]

    base = largest()
    assert (np.concatenate([largest(blocks=[0]), largest(blocks=[1])]) == base).all()
    assert largest(
        tests=[{"method": "johansen"}, BG | {"pvalue": "simulated"}, BG | {"k": 2}]
    ) == pytest.approx(base, abs=1e-12)
    assert len({*base, *largest(seed=1), *largest(name="b")}) == 3 * len(base)


@pytest.mark.parametrize("test", [BG | {"pvalue": "simulated"}, BG | {"pvalue": "wild", "reps": 19}])
def test_monte_carlo_tests_have_their_size_where_the_limit_does_not(test):
    cell = cell_of([test], n=4, t=12)
    arrays = engine.simulate(0, "size", cell, range(8))
    found = summary.outcome(cell, test, arrays)
    assert abs(found.rate - 0.05) < 4 * found.se < 0.03
    asymptotic = summary.outcome(cell, BG, arrays)
    assert asymptotic.rate > 0.05 + 4 * asymptotic.se


def test_grids():
    grid = {"N": [10], "T/N": [2.5, 4], "errors.df,gamma.1.value": [[3, 0.1]], "x0": {"far": {"std": 9}}}
    process = {"errors": {"law": "student_t"}, "gamma": [{"family": "diagonal"}]}
    first, second = design.cells({"grid": grid, "process": process, "tests": [BG]})
    assert (first["T"], second["T"]) == (25, 40)
    assert first["key"] == {"N": 10, "T/N": 2.5, "errors.df": 3, "gamma.1.value": 0.1, "x0": "far"}
    assert first["process"] == {
        "errors": {"law": "student_t", "df": 3},
        "gamma": [{"family": "diagonal", "value": 0.1}],
        "x0": {"std": 9},
    }
    assert process == {"errors": {"law": "student_t"}, "gamma": [{"family": "diagonal"}]}
