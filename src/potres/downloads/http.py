"""HTTP with retries, a size limit and progress. POTRES_OFFLINE confines it to this machine."""

import ipaddress
import os
import time
from dataclasses import dataclass
from datetime import UTC
from email.utils import parsedate_to_datetime
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter
from tqdm import tqdm

from potres.errors import PotresError
from potres.version import __version__

ATTEMPTS = 4
FIRST_WAIT_S = 0.5
_LONGEST_WAIT_S = 60
_PASSING_FAULTS = {408, 429, 500, 502, 503, 504}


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
    """Every request passes here, those of redirects too."""

    def send(self, request: Any, *args: Any, **kwargs: Any) -> requests.Response:
        refuse_if_outside(request.url)
        return super().send(request, *args, **kwargs)


def _body(response: requests.Response, limit: int, label: str) -> bytes:
    body = bytearray()
    size = response.headers.get("Content-Length", "")
    total = int(size) if size.isdigit() else None
    with tqdm(desc=label, total=total, unit="B", unit_scale=True, leave=False, disable=None) as bar:
        for chunk in response.iter_content(1 << 16):
            body += chunk
            bar.update(len(chunk))
            if len(body) > limit:
                raise DownloadError(f"{response.url} sent more than the expected {limit:,} bytes")
    return bytes(body)


def _asked_wait_s(retry_after: str, default: float) -> float:
    """The header holds seconds or a date."""
    try:
        if retry_after.isdigit():
            return min(int(retry_after), _LONGEST_WAIT_S)
        until = parsedate_to_datetime(retry_after)
    except ValueError:
        return default
    seconds = until.replace(tzinfo=until.tzinfo or UTC).timestamp() - time.time()
    return min(max(seconds, default), _LONGEST_WAIT_S)


def get(url: str, *, limit: int, label: str, params: dict[str, Any] | None = None) -> Reply:
    """The reply, after retrying lost connections and passing faults of the server."""
    with requests.Session() as session:
        # A proxy would carry even a loopback request off the machine.
        session.trust_env = not is_offline()
        session.headers["User-Agent"] = f"potres/{__version__}"
        for scheme in ("http://", "https://"):
            session.mount(scheme, _Guarded())
        for attempt in range(ATTEMPTS):
            wait_s = FIRST_WAIT_S * 2**attempt
            try:
                with session.get(url, params=params, stream=True, timeout=(15, 300)) as response:
                    if response.status_code not in _PASSING_FAULTS:
                        return Reply(response.status_code, _body(response, limit, label))
                    problem = f"HTTP {response.status_code}"
                    wait_s = _asked_wait_s(response.headers.get("Retry-After", ""), wait_s)
            except (requests.ConnectionError, requests.Timeout):
                problem = "no connection"
            except requests.exceptions.ChunkedEncodingError:
                problem = "the transfer broke off"
            except requests.RequestException as error:
                raise DownloadError(f"{url} cannot be used: {error}") from error
            if attempt + 1 < ATTEMPTS:
                time.sleep(wait_s)
    kind = BusyError if problem == "HTTP 503" else DownloadError
    raise kind(f"{url} failed {ATTEMPTS} times: {problem}")
