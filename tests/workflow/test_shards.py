from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hdcoint.experiments.engine import simulation
from hdcoint.experiments.spec import design
from pipeline.simulation import draws, own_code, plan, shards

EXPERIMENT = {"grid": {"N": [4, 8], "T": [40]}, "tests": [{"method": "bykhovskaya_gorin"}], "reps": 700}


def merged(folder, shard_seconds=60, timed=(), finished=(), **changes):
    experiment = design.experiment("a", EXPERIMENT | changes)
    planned = plan.shards(experiment, 0, shard_seconds, timed, finished=finished)
    tasks = {folder / f"{digest}.npz": task for digest, task in planned.items()}
    for path, task in tasks.items():
        if not path.exists():
            shards.write(path, *task.run())
    found = [outcome.verdicts for outcome in draws.outcomes_of(experiment, *draws.merged(experiment, tasks))]
    return np.array([each.pvalues() if each.pvalues else each.reject for each in found]), list(tasks)


def test_numbers_ignore_shard_size_replications_and_other_cells(tmp_path):
    whole, one = merged(tmp_path)
    split, many = merged(tmp_path, shard_seconds=1e-4)
    assert (len(one), len(many), whole.shape) == (1, 6, (2, 700))
    assert (whole == split).all()
    assert (merged(tmp_path, reps=300)[0] == whole[:, :300]).all()
    assert (merged(tmp_path, grid={"T": [40], "N": [8]})[0] == whole[1]).all()


@given(ends=st.lists(st.integers(1, 1200), min_size=2, max_size=3, unique=True))
def test_raising_reps_keeps_the_shards_and_draws_nothing_twice(ends):
    def planned(reps, finished):
        experiment = design.experiment("a", EXPERIMENT | {"reps": reps})
        return plan.shards(experiment, 0, 0.02, finished=finished)

    *earlier, reps = sorted(ends)
    before, after = planned(earlier[-1], earlier[:-1]), planned(reps, earlier)
    assert before.keys() <= after.keys()
    assert list(planned(reps, [*earlier, reps])) == list(after)
    assert planned(earlier[-1], [*earlier, reps]).keys() == before.keys()
    steps = [
        step for task in after.values() for cell, *span in task.parts if cell.n == 8 for step in range(*span)
    ]
    assert steps == list(range(reps))


def test_the_shards_of_other_runs_give_the_same_numbers(tmp_path):
    tests = [{"method": "bykhovskaya_gorin", "pvalue": kind} for kind in ("simulated", "wild")]
    whole = merged(tmp_path, tests=tests, reps=300)[0]
    for ends in ([7, 100], [100, 400]):
        assert (merged(tmp_path, finished=ends, tests=tests, reps=300)[0] == whole).all()


OWN = """
def draw(n, t, rng):
    return rng.standard_normal((t + 1, n)).cumsum(axis=0)

def test(levels, rng):
    return rng.random() * (levels[-1, 0] > 0)
"""


@pytest.mark.parametrize("own_process", [False, True])
def test_a_slow_function_is_cut_within_a_block_and_no_number_changes(tmp_path, own_process):
    (tmp_path / "own.py").write_text(OWN)
    wild = {"method": "bykhovskaya_gorin", "pvalue": "wild", "reps": 9, "level": 0.3}
    changes = {
        "grid": {"N": 3, "T": 200},
        "process": {"function": f"{tmp_path}/own.py:draw"} if own_process else {},
        "tests": [
            {"function": f"{tmp_path}/own.py:test"},
            wild,
            {"method": "white_noise", "pvalue": "simulated"},
        ],
        "reps": 250,
    }
    whole, one = merged(tmp_path, **changes)
    split, many = merged(tmp_path, timed=[0.99], **changes)
    assert (len(one), len(many)) == (1, 5)
    assert (whole == split).all()


def test_a_timing_counts_only_the_users_functions_and_not_their_first_call(tmp_path, monkeypatch):
    clock, seen = [0.0], set()

    def slow(levels, rng):
        clock[0] += levels.shape[1] + 10 * (levels.shape not in seen)
        seen.add(levels.shape)
        return 1.0

    monkeypatch.setattr(own_code.time, "perf_counter", lambda: clock[0])
    experiment = design.experiment("a", EXPERIMENT | {"tests": [{"function": slow}, *EXPERIMENT["tests"]]})
    assert own_code.seconds(experiment, 0) == [4, 8]


@pytest.fixture(scope="module")
def shard(tmp_path_factory):
    return merged(tmp_path_factory.mktemp("shard"))[1][0]


@given(share=st.floats(0, 0.9999))
def test_a_truncated_shard_is_never_read(shard, share):
    data, broken = shard.read_bytes(), shard.with_name("broken.npz")
    broken.write_bytes(data[: int(share * len(data))])
    with pytest.raises(shards.DamagedShardError, match=r"broken\.npz"):
        shards.read(broken)


def test_a_damaged_shard_is_simulated_again(tmp_path, capsys):
    expected, (path,) = merged(tmp_path)
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)
    assert (merged(tmp_path)[0] == expected).all()
    assert "is damaged" in capsys.readouterr().err


def test_a_stored_shard_of_format_1_opens_whole():
    header, arrays = shards.read(Path(__file__).with_name("shard_format_1.npz"))
    ((cell, first, end),) = header["parts"]
    assert (header["format"], cell["N"], cell["T"], first, end) == (1, 30, 400, 0, 1)
    assert {name: array.shape for name, array in arrays.items()} == {"0/of=modified,k=1": (10, 1)}
    # The same seed must also keep giving the same draws.
    spec = EXPERIMENT | {"grid": cell["key"], "process": cell["process"]}
    (cell,) = design.experiment("a", spec).cells
    (again,) = simulation.simulate(header["seed"], header["experiment"], [(cell, range(10))])
    assert again["of=modified,k=1"] == pytest.approx(arrays["0/of=modified,k=1"], abs=1e-10)


def test_a_newer_format_is_refused_and_kept(tmp_path):
    shards.write(tmp_path / "new.npz", {"format": shards.FORMAT + 1}, {})
    with pytest.raises(ValueError, match="newer hdcoint") as error:
        shards.read(tmp_path / "new.npz")
    assert not isinstance(error.value, shards.DamagedShardError)
