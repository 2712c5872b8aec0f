import ssl
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from lsemlib.rivers import downloads
from lsemlib.rivers.downloads import DataFile, DataUnavailableError

CONTENT = b"hello\n"
BLOB_ID = "ce013625030ba8dba906f756967f9e9ca394464a"  # from git hash-object


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        if self.server.refusals:
            status, headers = self.server.refusals.pop(0)
            if status is None:  # hang up without an answer
                return
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            return
        self.send_response(404 if self.path == "/missing" else 200)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write({"/cut": CONTENT[:3], "/corrupt": b"jello\n"}.get(self.path, CONTENT))


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("LSEMLIB_OFFLINE", "0")
    monkeypatch.setenv("LSEMLIB_DATA", str(tmp_path))
    monkeypatch.setenv("LSEMLIB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.refusals, server.waits = 0, [], []
        monkeypatch.setattr(downloads, "sleep", server.waits.append)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def served(server, path):
    return DataFile("flows.csv", BLOB_ID, f"http://127.0.0.1:{server.server_port}/{path}")


def test_a_file_is_downloaded_once(server):
    assert [served(server, "good").fetch().read_bytes() for _ in range(2)] == [CONTENT] * 2
    assert server.requests == 1


@pytest.mark.parametrize("path", ["missing", "cut", "corrupt"])
def test_a_bad_download_leaves_the_cache_empty(server, tmp_path, path):
    with pytest.raises(DataUnavailableError, match=f"Get flows.csv from http.*{path} and put it"):
        served(server, path).fetch()
    assert list((tmp_path / "cache").iterdir()) == []
    assert server.requests == (5 if path == "cut" else 1)


def test_a_dropped_connection_is_tried_again(server):
    server.refusals += [(None, {})] * 2
    assert served(server, "good").fetch().read_bytes() == CONTENT
    assert server.waits == [2, 4]


def test_a_machine_that_cannot_connect_does_not_wait(server):
    file = served(server, "good")
    server.shutdown()
    server.server_close()
    with pytest.raises(DataUnavailableError, match="downloading it failed"):
        file.fetch()
    assert server.waits == []


def test_offline_means_no_request(server, monkeypatch):
    monkeypatch.setenv("LSEMLIB_OFFLINE", "1")
    with pytest.raises(DataUnavailableError, match="LSEMLIB_OFFLINE"):
        served(server, "good").fetch()
    assert server.requests == 0


def test_a_damaged_local_file_is_reported_and_kept(server, tmp_path):
    (tmp_path / "flows.csv").write_bytes(CONTENT[:3])
    with pytest.raises(DataUnavailableError, match="cut off or corrupt"):
        served(server, "good").fetch()
    assert (tmp_path / "flows.csv").read_bytes() == CONTENT[:3]


def test_a_busy_server_is_asked_again_when_it_says(server):
    server.refusals += [(429, {"Retry-After": "7"}), (503, {}), (429, {"Retry-After": "86400"})]
    assert served(server, "good").fetch().read_bytes() == CONTENT
    assert server.waits == [7, 4, 60]


def test_a_server_that_stays_busy_is_given_up(server):
    server.refusals += [(503, {})] * 9
    with pytest.raises(DataUnavailableError, match="503"):
        served(server, "good").fetch()
    assert server.requests == 5


def test_a_file_may_lie_in_a_folder_of_its_own(server, tmp_path):
    file = DataFile("basin/flows.csv", BLOB_ID, served(server, "good").url)
    assert file.fetch() == file.find() == tmp_path / "cache/basin/flows.csv"


@pytest.mark.parametrize(
    ("fault", "waits"), [(ssl.SSLCertVerificationError(), 0), (ssl.SSLEOFError(), 4)]
)
def test_an_untrusted_certificate_is_not_tried_again(server, monkeypatch, fault, waits):
    def fail(*_, **__):
        raise fault

    monkeypatch.setattr("http.client.HTTPConnection.getresponse", fail)
    with pytest.raises(DataUnavailableError, match="downloading it failed"):
        served(server, "good").fetch()
    assert len(server.waits) == waits
