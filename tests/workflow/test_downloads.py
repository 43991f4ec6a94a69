import hashlib

import pytest

import loopback
from papers.catalogue import Download
from pipeline import downloads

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


@pytest.mark.parametrize("fault", ["silent", "stall", "trickle", "cut", "error", "refused"])
def test_a_failed_download_leaves_nothing(server, tmp_path, monkeypatch, fault):
    monkeypatch.setattr(downloads, "PATIENCE", 0.3)
    monkeypatch.setattr(downloads, "DEADLINE", 0.6)
    address = f"http://127.0.0.1:{loopback.closed_port()}" if fault == "refused" else f"{server}/{fault}"
    with pytest.raises(downloads.UnreachableError):
        downloads.fetch(source(address), tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_wrong_bytes_are_an_error(server, tmp_path):
    with pytest.raises(downloads.ChecksumError, match="Wrong checksum"):
        downloads.fetch(source(f"{server}/wrong"), tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_raw_comes_before_the_mirror_and_both_are_checked(server, tmp_path, monkeypatch):
    raw, mirror, wanted = tmp_path / "raw", tmp_path / "mirror", source(f"{server}/error")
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
