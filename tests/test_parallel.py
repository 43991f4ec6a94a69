"""Simulations use the cores that they may, give the same numbers on any count, and stop when told to."""

import os
import select
import signal
import subprocess
import sys
import termios
import threading
import time
from concurrent.futures import CancelledError
from functools import partial

import numpy as np
import pandas as pd
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import hdcoint
import plain
from hdcoint import analysis
from hdcoint.canonical import gram, qr
from hdcoint.experiments import workers
from hdcoint.panels import panel, symptoms
from hdcoint.robust.null import model, shrinkage, stationary
from hdcoint.runtime import parallel

PANEL = hdcoint.simulate_panel(44, 240, {"gamma": [0.2], "pi": {"family": "pair", "rho": 0.3}}, seed=1)
SPEC = {"grid": {"N": [5, 20], "T": [150]}, "tests": [{"method": "bykhovskaya_gorin"}], "reps": 400}
WILD = {"method": "bykhovskaya_gorin", "pvalue": "wild", "reps": 19}


@pytest.fixture
def cores(monkeypatch):
    return lambda count: monkeypatch.setattr(parallel, "cores", lambda: count)


@pytest.mark.parametrize(
    "simulation",
    [
        lambda: hdcoint.simulate_null(44, 240, 3, 2, reps=100, seed=2).tolist(),
        lambda: hdcoint.bykhovskaya_gorin(PANEL, 2, pvalue="wild", reps=99, seed=2).to_dict(),
        lambda: hdcoint.select_rank(PANEL, pvalue="simulated", reps=99, seed=2).to_dict(),
        lambda: hdcoint.white_noise(PANEL.diff()[1:], pvalue="simulated", reps=99, seed=2).to_dict(),
        lambda: analysis.analyse(analysis.admit(PANEL, 2), [1, 2], reps=59, seed=2),
        lambda: hdcoint.run_experiment(SPEC | {"tests": [WILD, {"method": "johansen"}]}).draws.to_csv(),
    ],
)
def test_any_count_of_cores_gives_the_very_same_numbers(simulation, cores):
    found = []
    for count in (1, 2, 5):
        cores(count)
        with threadpool_limits(min(count, 2), "blas"):
            found.append(simulation())
    assert found[0] == found[1] == found[2]


def test_processes_give_the_same_draws_and_pass_errors_on(cores, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(workers, "WORTH_PROCESSES", 1e-9)
    (tmp_path / "mine.py").write_text(
        "import os\n"
        "def test(levels, rng):\n    return rng.random() * (levels[-1, 0] > 0)\n"
        "def where(levels, rng, home, fail=False):\n"
        "    return 7 if fail and os.getpid() != home else float(os.getpid() == home)\n"
    )
    where = {"function": "mine.py:where", "options": {"home": os.getpid()}, "label": "home"}
    # All its draws are in one block.
    spec = {
        "grid": {"N": 4, "T": 60},
        "tests": [{"function": "mine.py:test"}, where, *SPEC["tests"]],
        "reps": 200,
    }
    found = []
    for count in (1, 2):
        cores(count)
        found.append(hdcoint.run_experiment(spec, progress=False).draws.set_index("test"))
    pd.testing.assert_frame_equal(found[0].drop("home"), found[1].drop("home"), check_exact=True)
    assert found[0].loc["home", "pvalue"].mean() == 1 > found[1].loc["home", "pvalue"].mean()
    with pytest.raises(ValueError, match=r"draw \d+: mine.py:where returned 7"):
        hdcoint.run_experiment(spec | {"tests": [where | {"options": where["options"] | {"fail": True}}]})


def test_a_callable_runs_in_order_on_the_calling_thread(cores, monkeypatch):
    cores(3)
    monkeypatch.setattr(workers, "WORTH_PROCESSES", 1e-9)
    calls = []

    def counted(levels, rng):
        calls.append(threading.get_ident())
        return 1 / len(calls)

    draws = hdcoint.run_experiment(SPEC | {"tests": [{"function": counted}]}).draws
    assert set(calls) == {threading.get_ident()}
    assert draws["pvalue"].tolist() == (1 / np.arange(1, 801)).tolist()


def test_tasks_run_side_by_side_with_one_blas_thread_each_and_come_back_in_order(cores):
    cores(3)
    together, found = threading.Barrier(3, timeout=60), []

    def task(index):
        together.wait()
        time.sleep(0.01 * (index % 3 == 0))
        return index, {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    with parallel.one_blas_thread():
        pass  # every BLAS is loaded by now
    before = threadpool_info()
    parallel.map_ordered((lambda index=index: task(index) for index in range(9)), found.append, 0)
    assert [index for index, _ in found] == list(range(9))
    assert all(counts <= {1} for _, counts in found)
    assert threadpool_info() == before


def test_the_blas_limit_is_restored_when_a_users_threads_overlap():
    def counts():
        return [pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"]

    with parallel.one_blas_thread():
        pass
    entered, leave = threading.Event(), threading.Event()

    def second():
        with parallel.one_blas_thread():
            entered.set()
            leave.wait(60)

    original = threadpool_limits(2, "blas")  # a block would keep other threads from setting any limit
    try:
        before = counts()
        with parallel.one_blas_thread():
            (other := threading.Thread(target=second)).start()
            assert entered.wait(60)
        during = counts()
        leave.set()
        other.join()
        assert (max(before), max(during), counts()) == (2, 1, before)
    finally:
        with original:
            pass


def test_a_long_panel_factored_in_parts_gives_the_same_answer(monkeypatch):
    panel = hdcoint.simulate_panel(3, 3000, {"gamma": [0.3], "pi": {"family": "pair", "rho": 0.9}}, seed=1)

    def numbers():
        test = hdcoint.johansen(panel, "aic", pvalue="wild", reps=19, seed=1)
        pairs = hdcoint.scan_pairs(panel, reps=19, seed=1).pairs
        return [*test.eigenvalues, *test.trace_pvalues, *pairs["stat"]]

    whole = numbers()
    for module in (qr, gram, stationary, shrinkage):
        monkeypatch.setattr(module, "TALL", 700)
    assert numbers() == pytest.approx(whole, rel=1e-7)


def test_tasks_too_large_to_share_the_memory_take_turns(cores):
    cores(3)
    found = []
    parallel.map_ordered([threading.get_ident] * 4, found.append, 1e15)
    assert set(found) == {threading.get_ident()}


@pytest.mark.parametrize(("setting", "expected"), [("1", 1), ("3,2", 3), ("99", 8), ("0", 8), ("many", 8)])
def test_omp_num_threads_lowers_the_count(monkeypatch, setting, expected):
    monkeypatch.setattr("joblib.cpu_count", lambda: 8)
    monkeypatch.setenv("OMP_NUM_THREADS", setting)
    assert parallel.cores() == expected
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)
    assert parallel.cores() == min(expected, 2)


def test_an_interrupt_returns_while_tasks_still_run_and_they_then_end(cores):
    cores(2)
    running, release, ended = threading.Barrier(3, timeout=60), threading.Event(), threading.Semaphore(0)

    def long_task():
        running.wait()
        release.wait(60)
        with pytest.raises(CancelledError):
            parallel.carry_on()
        ended.release()

    def tasks():
        yield from [long_task] * 4
        running.wait()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        parallel.map_ordered(tasks(), print, 0)
    assert not ended.acquire(blocking=False)
    release.set()
    assert [ended.acquire(timeout=60) for _ in range(2)] == [True, True]


def test_ctrl_c_ends_the_command_without_a_traceback(tmp_path):
    PANEL.to_csv(tmp_path / "a.csv", index=False)
    command = [
        sys.executable,
        "-m",
        "hdcoint",
        "test",
        tmp_path / "a.csv",
        "--pvalue",
        "wild",
        "--reps",
        "100000000",
    ]
    # The progress bar, which tells that the draws have begun, shows only on a terminal.
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    # A run in the background inherits a shell's choice to ignore Ctrl-C.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, preexec_fn=listen)
    try:
        shown = b""
        while b"Simulating" not in shown:
            assert select.select([screen], [], [], 120)[0], shown
            shown += os.read(screen, 100_000)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
        # The command may have written nothing more, and a plain read would then wait for ever.
        while select.select([screen], [], [], 0.2)[0]:
            shown += os.read(screen, 100_000)
    finally:
        process.kill()
        os.close(screen)
        os.close(terminal)
    assert (process.returncode, out) == (130, b"")
    assert b"Traceback" not in shown


@pytest.mark.parametrize("volatile", [False, True])
def test_an_analysis_gives_what_each_test_gives_alone(volatile):
    steps = (
        np.diff(plain.random_walks(12, 200), axis=0) * (1 + 3 * volatile * (np.arange(200) > 100))[:, None]
    )
    levels = pd.DataFrame(steps.cumsum(axis=0))
    if volatile:
        levels[0] = levels[1] + steps[:, 0]
    same = {"reps": 99, "seed": 4}
    found = analysis.analyse(analysis.admit(levels, 2, 11), [2, 1], [1, 11], **same)
    method = "wild" if volatile else "simulated"
    for row in found["tests"]:
        alone = [
            hdcoint.bykhovskaya_gorin(levels, row["k"], row["r"], pvalue=each, **same).pvalue
            for each in ("asymptotic", "simulated", "wild")
        ]
        assert [row["pvalue"], row["pvalue_simulated"], row["pvalue_wild"]] == pytest.approx(alone)
    rank = hdcoint.select_rank(levels, 2, pvalue=method, **same)
    assert (found["verdict"]["pvalue_method"], len(rank.tests)) == (method, 1 + volatile)
    assert found["rank"]["tests"]["pvalue"] == rank.tests["pvalue"].tolist()
    assert found["diagnostics"]["wachter_pvalue"] == hdcoint.diagnose(levels, 2, **same).wachter_pvalue
    assert found["check"]["panel"]["pvalue"] == hdcoint.robust_test(levels, **same).pvalue
    assert found["check"]["pairs"] == hdcoint.scan_pairs(levels, **same).pairs.to_dict("records")


def test_an_analysis_checks_decomposes_fits_and_draws_once(monkeypatch):
    calls = {"decomposed": [], "fitted": [], "drawn": [], "checked": []}

    def count(owner, name, log, amount):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: calls[log].append(amount(*given)) or original(*given))

    count(qr, "triangular_factor", "decomposed", lambda blocks: len(blocks) - 1)
    monkeypatch.setattr(
        analysis, "_behind_count", lambda *_: None
    )  # Each rolling window is a panel of its own.
    count(model.NullModel, "__init__", "fitted", lambda *_: 1)
    count(gram, "modified", "drawn", lambda differences, tops: len(differences))
    count(panel.Panel, "__init__", "checked", lambda *_: "panel")
    count(panel, "volatility", "checked", lambda *_: "volatility")
    for name in ("not_prices", "looks_like_returns", "near_identity"):
        count(symptoms, name, "checked", lambda *_, name=name: name)
    admitted = analysis.admit(pd.DataFrame(plain.random_walks(13, 200)), 4, 2)
    analysis.analyse(admitted, [1, 2, 3, 4], [1, 2], reps=99)
    assert len(calls["checked"]) == len(set(calls["checked"])) == 5
    assert (sorted(calls["decomposed"]), calls["fitted"], sum(calls["drawn"])) == ([1, 2, 3, 4], [1], 2 * 99)


def test_the_asymptotic_test_does_not_load_numba():
    code = "import sys, hdcoint; hdcoint.bykhovskaya_gorin(hdcoint.simulate_panel(5, 99)); print('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
