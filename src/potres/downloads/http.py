"""HTTP with retries, a size limit and progress. POTRES_OFFLINE confines it to this machine."""

import ipaddress
import os
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC
from email.utils import parsedate_to_datetime
from functools import cache
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter
from tqdm import tqdm

from potres.errors import PotresError
from potres.version import __version__

ATTEMPTS = 4
FIRST_WAIT_S = 0.5
# A server's rate limit can last for minutes. The waits between these attempts add up to 255 s.
_LIMITED_ATTEMPTS = 9
_NOTICED_WAIT_S, _LONGEST_WAIT_S = 3, 900
_FORBIDDEN, _TOO_MANY = 403, 429
_PASSING_FAULTS = {408, 500, 502, 503, 504}


class DownloadError(PotresError):
    """An address gave no usable reply."""


class BusyError(DownloadError):
    """HTTP 503 on every attempt, which is also how some services refuse a large query."""


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes


def is_offline() -> bool:
    return os.environ.get("POTRES_OFFLINE", "") not in ("", "0")


def refuse_if_outside(url: str) -> None:
    host = urlsplit(url).hostname or ""
    try:
        is_loopback = host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        is_loopback = False
    if is_offline() and not is_loopback:
        raise DownloadError(f"POTRES_OFFLINE is set, so {url} was not tried")


class _Guarded(HTTPAdapter):
    """Enforces POTRES_OFFLINE for every request, including redirects."""

    def send(self, request: Any, *args: Any, **kwargs: Any) -> requests.Response:
        refuse_if_outside(request.url)
        return super().send(request, *args, **kwargs)


def byte_progress(label: str, total: int | None) -> tqdm:
    """A progress bar that appears only for long work, and is updated less often off a terminal."""
    pause_s = 0.5 if sys.stderr.isatty() else 10
    style = {"unit": "B", "unit_scale": True, "leave": False}
    return tqdm(desc=label, total=total, delay=pause_s, mininterval=pause_s, **style)


def _body(response: requests.Response, limit: int, label: str) -> bytes:
    body = bytearray()
    size = response.headers.get("Content-Length", "")
    total = int(size) if size.isdigit() else None
    with byte_progress(label, total) as bar:
        for chunk in response.iter_content(1 << 16):
            body += chunk
            bar.update(len(chunk))
            if len(body) > limit:
                raise DownloadError(f"{response.url} sent more than the expected {limit:,} bytes")
    return bytes(body)


def _asked_wait_s(headers: Mapping[str, str]) -> float | None:
    """Retry-After holds seconds or a date. GitHub may give the second at which its limit ends."""
    retry_after, reset = headers.get("Retry-After", ""), headers.get("X-RateLimit-Reset", "")
    if retry_after.isdecimal():
        return float(retry_after)
    with suppress(ValueError):
        until = parsedate_to_datetime(retry_after)
        return until.replace(tzinfo=until.tzinfo or UTC).timestamp() - time.time()
    if reset.isdecimal() and headers.get("X-RateLimit-Remaining") == "0":
        return int(reset) - time.time()
    return None


@cache
def _session(offline: bool) -> requests.Session:
    """One for the whole run, so that many files from one host take one connection."""
    session = requests.Session()
    # A proxy would carry even a loopback request off the machine.
    session.trust_env = not offline
    session.headers["User-Agent"] = f"potres/{__version__}"
    for scheme in ("http://", "https://"):
        session.mount(scheme, _Guarded())
    return session


def _pause(url: str, problem: str, seconds: float) -> None:
    host = urlsplit(url).hostname
    if seconds > _LONGEST_WAIT_S:
        raise DownloadError(f"{host} ({problem}) asks to wait {seconds / 60:.0f} minutes")
    if seconds >= _NOTICED_WAIT_S:
        tqdm.write(f"{host} is busy ({problem}). Waiting {seconds:.0f} s.", file=sys.stderr)
    time.sleep(seconds)


def get(url: str, *, limit: int, label: str, params: dict[str, Any] | None = None) -> Reply:
    """The reply, after retrying lost connections and passing faults, and waiting as asked."""
    session, faults, refusals = _session(is_offline()), 0, 0
    while True:
        asked_s, is_limited = None, False
        try:
            with session.get(url, params=params, stream=True, timeout=(15, 300)) as response:
                status, asked_s = response.status_code, _asked_wait_s(response.headers)
                is_limited = status == _TOO_MANY or (status == _FORBIDDEN and asked_s is not None)
                if not is_limited and status not in _PASSING_FAULTS:
                    return Reply(status, _body(response, limit, label))
                problem = f"HTTP {status}"
        except (requests.ConnectionError, requests.Timeout):
            problem = "no connection"
        except requests.exceptions.ChunkedEncodingError:
            problem = "the transfer broke off"
        except requests.RequestException as error:
            raise DownloadError(f"{url} cannot be used: {error}") from error
        faults, refusals = faults + (not is_limited), refusals + is_limited
        if faults == ATTEMPTS or refusals == _LIMITED_ATTEMPTS:
            kind = BusyError if problem == "HTTP 503" else DownloadError
            raise kind(f"{url} failed {faults + refusals} times: {problem}")
        usual_s = FIRST_WAIT_S * 2 ** (refusals if is_limited else faults - 1)
        _pause(url, problem, usual_s if asked_s is None else max(asked_s, FIRST_WAIT_S))
