"""A local server that misbehaves in the ways that a download can."""

import socket
import threading
from collections import Counter
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def closed_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(body, port=0):
    """Yield the address. The first part of a request's path picks the fault.

    A number is a status, and 429-7 adds Retry-After. With "twice" in the path, the third request succeeds.
    With "unbounded", there is no Content-Length.
    """
    stop, asked = threading.Event(), Counter()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            fault = self.path.split("/")[1]
            asked[self.path] += 1
            if "twice" in self.path and asked[self.path] > 2:
                fault = "good"
            if fault == "hangup":
                return
            if fault == "silent":
                stop.wait(30)
                return
            status, _, wait = fault.partition("-")
            self.send_response(int(status) if status.isdigit() else 200)
            if wait:
                self.send_header("Retry-After", wait)
            sent = {"empty": b"", "page": b"\n<!DOCTYPE html><title>Sign in</title>"}.get(fault, body)
            if "unbounded" not in self.path:
                self.send_header("Content-Length", str(len(sent)))
            self.end_headers()
            if fault == "trickle":
                with suppress(OSError):
                    for byte in body[:300]:
                        self.wfile.write(bytes([byte]))
                        stop.wait(0.1)
                return
            self.wfile.write({"wrong": body[::-1], "cut": body[:9], "stall": body[:9]}.get(fault, sent))
            if fault == "stall":
                stop.wait(30)

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", port), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            stop.set()
            server.shutdown()
