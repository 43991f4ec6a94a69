"""Get the bytes at an address. A server's passing trouble is retried, and a missing network is not."""

import hashlib
import sys
from concurrent.futures import Future
from contextlib import suppress
from http.client import responses
from threading import Thread

import requests
import tenacity
import urllib3

# Seconds to wait for the next byte, for the whole file, and at most between two attempts.
PATIENCE, DEADLINE, LONGEST_PAUSE = 5, 120, 60
ATTEMPTS, FIRST_PAUSE = 4, 1.0
PASSING = (408, 429, 500, 502, 503, 504)


class UnavailableError(OSError):
    """The message says what happened, and follows the address in a sentence."""


class PassingError(UnavailableError):
    def __init__(self, message: str, retry_after: float = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


def get(url: str, sha256: str) -> bytes:
    """The checksum is the only sign that an answer without a stated length was cut short."""

    def pause(state: tenacity.RetryCallState) -> float:
        error = state.outcome and state.outcome.exception()
        seconds = max(getattr(error, "retry_after", 0), tenacity.wait_exponential(FIRST_PAUSE)(state))
        print(f"Attempt {state.attempt_number} of {ATTEMPTS}: {url} {error}.", file=sys.stderr)
        return seconds

    return tenacity.Retrying(
        retry=tenacity.retry_if_exception_type(PassingError),
        stop=tenacity.stop_after_attempt(ATTEMPTS),
        wait=pause,
        reraise=True,
    )(_attempt, url, sha256)


def _attempt(url: str, sha256: str) -> bytes:
    """No socket timeout covers a name look-up or a trickle, so a thread does the waiting."""
    answer: Future[requests.Response] = Future()
    body: Future[bytes] = Future()

    def read() -> None:
        try:
            answer.set_result(response := requests.get(url, timeout=PATIENCE, stream=True))
            body.set_result(response.content)
        except OSError as error:
            (body if answer.done() else answer).set_exception(error)

    Thread(target=read, daemon=True).start()
    try:
        response = answer.result(PATIENCE + 1)
    except OSError as error:
        print(repr(error), file=sys.stderr)
        if any(isinstance(cause, urllib3.exceptions.ProtocolError) for cause in error.args):
            raise PassingError("closed the connection without an answer") from error
        if isinstance(error, requests.exceptions.SSLError):
            raise UnavailableError("gave no secure connection (a TLS or certificate error)") from error
        if isinstance(error, requests.ReadTimeout):
            raise UnavailableError(f"gave no answer within {PATIENCE} seconds") from error
        raise UnavailableError("could not be reached") from error
    if not response.ok:
        raise _refusal(response)
    try:
        content = body.result(DEADLINE)
    except TimeoutError as error:
        raise UnavailableError(f"did not finish within {DEADLINE} seconds") from error
    except OSError as error:
        raise PassingError("broke off before the end of the file") from error
    bounded = "Content-Length" in response.headers or "chunked" in response.headers.get(
        "Transfer-Encoding", ""
    )
    if not bounded and hashlib.sha256(content).hexdigest() != sha256:
        raise PassingError(
            "sent a file with no stated length and the wrong checksum, so it probably broke off"
        )
    return content


def _refusal(response: requests.Response) -> UnavailableError:
    status, wait = response.status_code, 0.0
    message = f"answered {status} {responses.get(status, '')}".strip()
    with suppress(urllib3.exceptions.InvalidHeader):
        wait = urllib3.Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    if wait:
        message += f", and asked for a wait of {wait:.0f} s"
    passing = status in PASSING and wait <= LONGEST_PAUSE
    return PassingError(message, wait) if passing else UnavailableError(message)
