"""Get the bytes at an address. A server's passing trouble is retried, and a missing network is not."""

import hashlib
import re
import sys
from concurrent.futures import Future
from http.client import responses
from threading import Thread

import requests
import tenacity
import urllib3

# These limits are judgements, and docs/data.md states them. All times are in seconds.
PATIENCE = 5  # for the next byte
DEADLINE = 120  # for the whole file
ATTEMPTS = 4
FIRST_PAUSE = 1.0  # between two attempts; each further pause is twice as long
LONGEST_PAUSE = 60  # a server that asks for a longer one gets no further attempt
# The HTTP statuses of trouble that may pass.
PASSING = (408, 429, 500, 502, 503, 504)

_WEB_PAGE = re.compile(rb"(\xef\xbb\xbf)?\s*<(!doctype|!--|html|head|body|meta|script)", re.IGNORECASE)


class UnavailableError(OSError):
    """The message says what happened, and follows the address in a sentence."""


class PassingError(UnavailableError):
    def __init__(self, message: str, retry_after: float = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


def get(url: str, sha256: str) -> bytes:
    """The file's bytes. The checksum is the only sign that an answer without a stated length was cut short."""

    def pause(state: tenacity.RetryCallState) -> float:
        assert state.outcome is not None
        error = state.outcome.exception()
        assert isinstance(error, PassingError)  # no other is retried
        print(f"Attempt {state.attempt_number} of {ATTEMPTS}: {url} {error}.", file=sys.stderr)
        doubling = tenacity.wait_exponential(FIRST_PAUSE)
        return max(error.retry_after, doubling(state))

    retrying = tenacity.Retrying(
        retry=tenacity.retry_if_exception_type(PassingError),
        stop=tenacity.stop_after_attempt(ATTEMPTS),
        wait=pause,
        reraise=True,
    )
    return retrying(_attempt, url, sha256)


def _attempt(url: str, sha256: str) -> bytes:
    answer, body = _request(url)
    try:
        response = answer.result(PATIENCE + 1)  # the request's own timeout, which says more, comes first
    except OSError as error:
        print(repr(error), file=sys.stderr)
        raise _no_answer(error) from error
    if not response.ok:
        raise _refusal(response)
    try:
        content = body.result(DEADLINE)
    except TimeoutError as error:
        raise UnavailableError(f"did not finish within {DEADLINE} seconds") from error
    except OSError as error:
        raise PassingError("broke off before the end of the file") from error
    if hashlib.sha256(content).hexdigest() != sha256:
        _doubt(response, content)
    return content


def _doubt(response: requests.Response, content: bytes) -> None:
    """Raise if wrong bytes look like a server's or a proxy's trouble, and not like another version of the file."""
    if not content.strip():
        raise PassingError("sent an empty answer")
    if "text/html" in response.headers.get("Content-Type", "") or _WEB_PAGE.match(content):
        raise PassingError("sent a web page in place of the file")
    if not _marks_its_end(response):
        raise PassingError(
            "sent a file with no stated length and the wrong checksum, so it probably broke off"
        )


def _request(url: str) -> tuple[Future[requests.Response], Future[bytes]]:
    """The coming answer and its body. No socket timeout covers a name look-up or a trickle, so a thread does the waiting."""
    answer: Future[requests.Response] = Future()
    body: Future[bytes] = Future()

    def read() -> None:
        try:
            response = requests.get(url, timeout=PATIENCE, stream=True)
        except OSError as error:
            answer.set_exception(error)
            return
        answer.set_result(response)
        try:
            body.set_result(response.content)
        except OSError as error:
            body.set_exception(error)

    Thread(target=read, daemon=True).start()
    return answer, body


def _marks_its_end(response: requests.Response) -> bool:
    chunked = "chunked" in response.headers.get("Transfer-Encoding", "")
    return chunked or "Content-Length" in response.headers


def _no_answer(error: OSError) -> UnavailableError:
    if any(isinstance(cause, urllib3.exceptions.ProtocolError) for cause in error.args):
        return PassingError("closed the connection without an answer")
    if isinstance(error, requests.exceptions.SSLError):
        return UnavailableError("gave no secure connection (a TLS or certificate error)")
    if isinstance(error, requests.ReadTimeout):
        return UnavailableError(f"gave no answer within {PATIENCE} seconds")
    return UnavailableError("could not be reached")


def _refusal(response: requests.Response) -> UnavailableError:
    status = response.status_code
    message = f"answered {status} {responses.get(status, '')}".strip()
    try:
        wait = urllib3.Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except urllib3.exceptions.InvalidHeader:
        wait = 0.0
    if wait:
        message += f", and asked for a wait of {wait:.0f} s"
    if status in PASSING and wait <= LONGEST_PAUSE:
        return PassingError(message, wait)
    return UnavailableError(message)
