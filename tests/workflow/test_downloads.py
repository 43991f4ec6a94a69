import hashlib
from types import SimpleNamespace

import pytest

import loopback
from papers.catalogue import Download
from pipeline.datasets import downloads, transfer

BODY = b"date,A\n" + b"2020-01-01,1\n" * 50


def source(address):
    return Download(f"{address}/file.csv", hashlib.sha256(BODY).hexdigest())


@pytest.fixture
def server(monkeypatch):
    monkeypatch.delenv("HDCOINT_DATA_MIRROR", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with loopback.serving(BODY) as address:
        yield address


def test_a_good_download(server, tmp_path):
    assert downloads.fetch(source(f"{server}/good"), tmp_path).read_bytes() == BODY


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(transfer, "PATIENCE", 0.3)
    monkeypatch.setattr(transfer, "DEADLINE", 0.6)
    monkeypatch.setattr("tenacity.nap.time", SimpleNamespace(sleep=taken.append))
    return taken


@pytest.mark.parametrize(
    ("fault", "reason", "waits"),
    [
        ("refused", "could not be reached", []),
        ("silent", "gave no answer", []),
        ("trickle", "did not finish", []),
        ("404", "answered 404 Not Found", []),
        ("429-3600", "429 Too Many Requests, and asked for a wait of 3600 s", []),
        ("429-3", "429 Too Many Requests", [3, 3, 4]),
        ("503-soon", "503 Service Unavailable", [1, 2, 4]),
        ("stall", "broke off", [1, 2, 4]),
        ("cut", "broke off", [1, 2, 4]),
        ("empty", "sent an empty answer", [1, 2, 4]),
        ("page", "sent a web page", [1, 2, 4]),
        ("cut/unbounded", "probably broke off", [1, 2, 4]),
    ],
)
def test_a_failed_download_says_why_and_leaves_nothing(server, tmp_path, pauses, fault, reason, waits):
    address = f"http://127.0.0.1:{loopback.closed_port()}" if fault == "refused" else f"{server}/{fault}"
    with pytest.raises(transfer.UnavailableError, match=reason):
        downloads.fetch(source(address), tmp_path)
    assert list(tmp_path.iterdir()) == []
    assert pauses == waits


@pytest.mark.parametrize("fault", ["500", "429-2", "cut", "cut/unbounded", "hangup", "empty", "page"])
def test_passing_trouble_is_retried_and_logged(server, tmp_path, pauses, capsys, fault):
    assert downloads.fetch(source(f"{server}/{fault}/twice"), tmp_path).read_bytes() == BODY
    assert len(pauses) == capsys.readouterr().err.count("Attempt") == 2


def test_wrong_bytes_are_an_error(server, tmp_path):
    with pytest.raises(downloads.ChecksumError, match="Wrong checksum"):
        downloads.fetch(source(f"{server}/wrong"), tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_raw_comes_before_the_mirror_and_both_are_checked(server, tmp_path, monkeypatch):
    raw, mirror, wanted = tmp_path / "raw", tmp_path / "mirror", source(f"{server}/404")
    mirror.mkdir()
    monkeypatch.setenv("HDCOINT_DATA_MIRROR", str(mirror))
    (mirror / "file.csv").write_bytes(BODY[:-1])
    with pytest.raises(downloads.ChecksumError, match="mirror"):
        downloads.fetch(wanted, raw)
    (mirror / "file.csv").write_bytes(BODY)
    assert downloads.fetch(wanted, raw).read_bytes() == BODY
    (raw / "file.csv").write_bytes(BODY[:-1])
    with pytest.raises(downloads.ChecksumError, match="raw"):
        downloads.fetch(wanted, raw)
    assert (raw / "file.csv").read_bytes() == BODY[:-1]
