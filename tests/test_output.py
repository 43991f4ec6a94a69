"""What the command does when its output cannot be written, or would steer a terminal."""

import os
import resource
import stat
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from hdcoint import cli
from hdcoint.runtime import console
from hdcoint.runtime.replacing import write_for_user

CLEAN = Path(__file__).parent / "reading/inputs/clean.csv"


def command(*arguments, **options):
    line = [sys.executable, "-m", "hdcoint", *map(str, arguments)]
    return subprocess.run(line, stderr=subprocess.PIPE, text=True, **options)


def test_a_failed_write_leaves_the_earlier_report(tmp_path):
    report = tmp_path / "report.html"
    report.write_text("earlier")
    done = command(
        *("report", CLEAN, "--reps", 19, "-o", report),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
    )
    assert (done.returncode, report.read_text(), list(tmp_path.iterdir())) == (2, "earlier", [report])
    assert f"Cannot write {report}: File too large" in done.stderr


def test_a_link_and_the_permissions_outlast_a_write(tmp_path):
    target, link = tmp_path / ("a" * 255), tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write_for_user(link, "new")
    assert (link.is_symlink(), target.read_text(), stat.S_IMODE(target.stat().st_mode)) == (
        True,
        "new",
        0o600,
    )


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=write_for_user, args=(pipe, "new")).start()
    assert (pipe.read_text(), pipe.is_fifo()) == ("new", True)


def test_a_closed_output_gives_no_traceback():
    done = command("test", CLEAN, preexec_fn=lambda: os.close(1))
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a full device")
def test_a_full_disk_gets_one_line():
    with Path("/dev/full").open("w") as full:
        done = command("test", CLEAN, stdout=full)
    assert (done.returncode, done.stderr.count("\n"), "No space left" in done.stderr) == (2, 1, True)


@pytest.mark.parametrize(
    "arguments", [["check", "--reps", "19"], ["fit", "--rank", "1"], ["test", "--columns", "absent"]]
)
def test_escape_characters_in_a_name_are_spelled_out(tmp_path, capsys, arguments):
    text = CLEAN.read_text().replace("ALFA", "A\x1b[2J").replace("BRAV", "B\x9b2J")
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    cli.main([arguments[0], str(tmp_path / "a.csv"), *arguments[1:]])
    shown = "".join(capsys.readouterr())
    assert not {"\x1b", "\x9b"} & set(shown)
    assert "A\\x1b[2J" in shown or "B\\x9b2J" in shown


@pytest.mark.parametrize("terminal", [False, True])
def test_only_a_terminal_gets_a_progress_bar(monkeypatch, terminal):
    seen = []
    monkeypatch.setattr(cli, "_test", lambda args: seen.append(console.show_progress.get()))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    cli.main(["test", str(CLEAN)])
    assert seen == [terminal]
