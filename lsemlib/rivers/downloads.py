"""Finding, fetching and verifying the data files, which are not ours to distribute."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path
from ssl import CertificateError
from time import sleep
from typing import Any
from uuid import uuid4

from platformdirs import user_cache_dir

GITHUB = "https://raw.githubusercontent.com"

_BUSY = {429, 500, 502, 503, 504}
_PAUSES = (2, 4, 8, 16)
_LONGEST_PAUSE = 60


class DataUnavailableError(OSError):
    """A data file is missing or damaged. The message says where to get it and where to put it."""


@dataclass(frozen=True)
class DataFile:
    """A file with known content. `blob_id` is what ``git hash-object`` prints for it."""

    name: str
    blob_id: str
    url: str | None = None

    def find(self) -> Path | None:
        """Return the verified file from ``LSEMLIB_DATA`` or the cache, if either has it."""
        for folder in _folders():
            path = folder / self.name
            if path.is_file():
                if not self._matches(path):
                    raise self._error(
                        f"{path} is cut off or corrupt: its hash is wrong. Delete it."
                    )
                return path
        return None

    def fetch(self) -> Path:
        """Return the verified file, downloading it into the cache if need be."""
        return self.find() or self._download()

    def _download(self) -> Path:
        missing = f"{self.name} is not in {' or '.join(map(str, _folders()))}"
        if self.url is None:
            raise self._error(f"{missing}, and it has no public address.")
        if os.environ.get("LSEMLIB_OFFLINE", "0") not in ("", "0"):
            raise self._error(f"{missing}, and LSEMLIB_OFFLINE forbids downloading it.")
        path = _folders()[-1] / self.name
        partial = path.with_name(f".{uuid4().hex}.partial")  # until it is whole and verified
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            try:
                _retrieve(self.url, partial)
                if self._matches(partial):
                    return partial.replace(path)
            finally:
                partial.unlink(missing_ok=True)
        except OSError as error:
            raise self._error(f"{missing}, and downloading it failed ({error}).") from error
        raise self._error(f"The download of {self.name} is cut off or corrupt: its hash is wrong.")

    def _matches(self, path: Path) -> bool:
        content = path.read_bytes()
        blob = b"blob %d\0%b" % (len(content), content)
        return hashlib.sha1(blob, usedforsecurity=False).hexdigest() == self.blob_id

    def _error(self, cause: str) -> DataUnavailableError:
        source = f"from {self.url}" if self.url else "again from whoever gave it to you"
        return DataUnavailableError(
            f"{cause} Get {self.name} {source} and put it in {_folders()[0]}, "
            "or set LSEMLIB_DATA to a folder that holds it."
        )


def _retrieve(url: str, path: Path) -> None:
    """Download a file. If the server is busy or the connection drops, ask again after a pause."""
    import pooch
    from requests import RequestException

    for pause in (*_PAUSES, None):
        try:
            pooch.HTTPDownloader(progressbar=True, timeout=30)(url, str(path), None)
            return
        except RequestException as error:
            if pause is None or not _may_pass(error):
                raise
            asked = "" if error.response is None else error.response.headers.get("Retry-After", "")
            sleep(min(int(asked), _LONGEST_PAUSE) if asked.isdecimal() else pause)


def _may_pass(error: Any) -> bool:
    """Waiting brings no network where there is none, and no trust in a certificate."""
    from urllib3.exceptions import ConnectTimeoutError, ProxyError, SSLError

    if error.response is not None:
        return error.response.status_code in _BUSY
    reason = getattr(error.args[0], "reason", None) if error.args else None
    untrusted = isinstance(reason, SSLError) and isinstance(reason.args[0], CertificateError)
    return not (untrusted or isinstance(reason, ConnectTimeoutError | ProxyError))


def _folders() -> list[Path]:
    """List where to look: the user's own folder if there is one, then the cache."""
    own = os.environ.get("LSEMLIB_DATA")
    cache = Path(os.environ.get("LSEMLIB_CACHE") or user_cache_dir("lsemlib"))
    return [Path(own).expanduser(), cache] if own else [cache]
