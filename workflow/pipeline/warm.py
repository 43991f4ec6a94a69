"""Run a command, and start its workflow's jobs from a process that has loaded the libraries: python -m pipeline.warm COMMAND…

Most of a quick job is that loading. A job's own process hands its arguments, environment and streams to this one,
which forks to do the work. Only other people's libraries are loaded beforehand, so a job runs the code as it is then.
"""

import json
import os
import select
import signal
import socket
import sys

VARIABLE, FORK = "HDCOINT_WARM", "HDCOINT_FORK"
LIBRARIES = """scipy.linalg scipy.special pandas pyarrow.parquet pyarrow.compute pyarrow.csv jsonschema yaml jinja2 bs4 tqdm
matplotlib.figure matplotlib.backends.backend_agg matplotlib.backends.backend_pdf PIL.Image nbconvert papermill
scipy.optimize scipy.interpolate scipy.integrate ipykernel.kernelapp"""
THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")


def hand_over(module: str, parent: int = 0) -> None:
    """In a job's or a kernel's own process: if a warm one is there, have it run the module, and exit as that does.

    Both also end with the process that started this one, which is ``parent`` if that is known.
    """
    if not os.environ.get(VARIABLE) or os.environ.get(FORK) == str(os.getpid()):
        return
    parent = parent or os.getppid()
    with socket.socket(socket.AF_UNIX) as line:
        line.connect(os.environ[VARIABLE])
        socket.send_fds(line, [b"."], [0, 1, 2])
        line.sendall(json.dumps([module, sys.argv, sys.path, os.getcwd(), dict(os.environ)]).encode() + b"\n")  # noqa: PTH109
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the fork gets Ctrl-C too, and answers
        while not select.select([line], [], [], 1)[0]:
            if os.getppid() != parent:
                sys.exit(1)
        sys.exit((line.recv(1) or b"\1")[0])


def _work(line: socket.socket) -> None:
    """In the fork."""
    import runpy
    import tempfile
    import threading
    import traceback

    import numpy as np

    for target, stream in enumerate(socket.recv_fds(line, 1, 3)[1]):
        os.dup2(stream, target)
        os.close(stream)
    module, sys.argv, sys.path[:], folder, environment = json.loads(line.makefile().readline())
    os.chdir(folder)
    del sys.modules["pipeline"]  # the job's own path says whose it is
    os.environ.clear()
    os.environ.update(environment | {FORK: str(os.getpid())})
    tempfile.tempdir = None
    np.random.seed()  # else a user's function that ignores its rng would repeat its draws in every job  # noqa: NPY002
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def end_with_the_job() -> None:
        line.recv(1)
        os._exit(1)

    threading.Thread(target=end_with_the_job, daemon=True).start()
    status = 0
    try:
        runpy.run_module(module, run_name="__main__")
    except SystemExit as end:
        status = int(bool(end.code))
        print(end.code or "", file=sys.stderr)
    except Exception:
        status = 1
        traceback.print_exc()
    sys.stdout.flush()
    sys.stderr.flush()
    line.send(bytes([status]))


def _load() -> None:
    import gc
    from importlib import import_module

    os.environ.update(dict.fromkeys(THREADS, "1"))
    gc.disable()
    for name in LIBRARIES.split():
        import_module(name)
    import_module("numba").njit(lambda: 0)()  # its first call sets up the compiler
    gc.freeze()
    gc.enable()


def run(command: list[str]) -> int:
    import subprocess
    import tempfile

    if sys.platform != "linux":  # elsewhere, system libraries do not survive a fork
        return subprocess.call(command)
    with tempfile.TemporaryDirectory(dir="/tmp") as folder, socket.socket(socket.AF_UNIX) as door:
        door.bind(address := f"{folder}/socket")
        door.listen(1024)
        door.settimeout(0.2)
        main = subprocess.Popen(command, env=os.environ | {VARIABLE: address})
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, lambda *_: main.terminate())
        _load()
        forks: list[int] = []
        while main.poll() is None:
            forks = [fork for fork in forks if not os.waitpid(fork, os.WNOHANG)[0]]
            try:
                line = door.accept()[0]
            except TimeoutError:
                continue
            if not (fork := os.fork()):
                try:
                    door.close()
                    signal.signal(signal.SIGTERM, signal.SIG_DFL)
                    _work(line)
                finally:
                    os._exit(0)
            forks.append(fork)
            line.close()
    return main.returncode


if __name__ == "__main__":
    sys.exit(run(sys.argv[1:]))
