"""The euro-area loader, against a server on this machine that imitates Eurostat's."""

import os
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

import cmar
from cmar._reading import eurostat

LEVELS = {"AT": 68, "BE": 268, "DE": 868}
QUERY = ".BE+DE+AT?format=SDMX-CSV&startPeriod=2000-01&endPeriod=2019-12"


def table(path):
    """Made-up data in SDMX-CSV: each series rises by one a month."""
    sign = -1 if "bsco" in path else 1
    lines = ["DATAFLOW,LAST UPDATE,freq,s_adj,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG,CONF_STATUS"] + [
        f"MADE-UP,15/01/20 11:00:00,M,SA,{geo},{month},{sign * (level + t)},{'p' * (t > 236)},"
        for geo, level in LEVELS.items()
        for t, month in enumerate(eurostat.MONTHS)
    ]
    return "\r\n".join(lines) + "\r\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        self.server.answer(self)

    def reply(self, text, status=200, promised=0):
        self.send_response(status)
        self.send_header("Content-Length", str(len(text) + promised))
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    """Every test here talks to this server, and has an empty data folder and cache."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.done = [], threading.Event()
        server.answer = lambda request: request.reply(table(request.path))
        server.handle_error = lambda *arguments: None  # the client may hang up first
        server.cache = tmp_path / "cache" / "cmar" / "euro-area.csv"
        monkeypatch.setattr(eurostat, "SERVICE", f"http://127.0.0.1:{server.server_port}/data")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("CMAR_DATA", str(tmp_path))
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        yield server
        server.done.set()
        server.shutdown()


def load():
    return cmar.datasets.load("euro-area")


def assert_fails(server, reason):
    with pytest.raises(ValueError, match=f"(?s){reason}.*set CMAR_DATA.*euro-area.csv") as error:
        load()
    assert str(error.value).count("\n") == 1
    assert not server.cache.exists()


def test_download_is_rebased_ordered_and_cached(server):
    x = load()
    assert server.requests == [
        "/data/sts_inpr_m/M.PRD.B-D.SCA.I21" + QUERY,
        "/data/ei_bsco_m/M.BS-PT-NY.SA.BAL" + QUERY,
    ]
    assert list(x.rows) == ["production", "expectations"] and len(x) == 240
    assert list(x.columns) == ["Belgium", "Germany", "Austria"]
    assert x.values[0].tolist() == [[67, 86.8, 34], [-268, -868, -68]]
    assert np.all(x.sel(rows="production", start="2011-01", end="2011-01").values == 100)
    assert list(server.cache.parent.iterdir()) == [server.cache]
    assert load().equals(x) and len(server.requests) == 2


def test_the_data_folder_wins_over_the_cache(server, tmp_path):
    load()[:24].to_frame().to_csv(tmp_path / "euro-area.csv")
    assert len(load()) == 24 and len(server.requests) == 2


def test_the_older_base_is_tried_next(server):
    server.answer = lambda r: r.reply("", 400) if "I21" in r.path else r.reply(table(r.path))
    assert load().shape == (240, 2, 3)
    assert "SCA.I15" in server.requests[1]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda text: "", "reply is empty"),
        (lambda text: text.splitlines()[0], "reply is empty"),
        (lambda text: "<html>\n<h1>Down for repairs</h1>", "not a table of data: Down for repairs"),
        (lambda text: text.replace(",BE,", ",FR,"), "no column 'BE'"),
        (lambda text: text.replace("DE,2000-03,870", "DE,2000-03,"), "2000-03.*'DE' is missing"),
        (lambda text: text.replace(",2019-12,", ",2020-01,"), "to 2019-11, not"),
        (lambda text: text.replace("AT,2011-01,200", "AT,2011-01,0"), "not positive"),
    ],
)
def test_bad_replies(server, change, reason):
    server.answer = lambda request: request.reply(change(table(request.path)))
    assert_fails(server, reason)


@pytest.mark.parametrize(("status", "requests"), [(404, 2), (429, 1), (503, 1)])
def test_http_errors(server, status, requests):
    server.answer = lambda request: request.reply("no", status)
    assert_fails(server, f"HTTP status {status}")
    assert len(server.requests) == requests


QUEUED = (
    '<?xml version="1.0"?><env:Envelope><env:Body><ns0:syncResponse><queued><id>1</id>'
    "<status>SUBMITTED</status></queued></ns0:syncResponse></env:Body></env:Envelope>"
)


def test_a_queued_request_is_made_again_with_the_same_key(server, monkeypatch):
    monkeypatch.setattr(eurostat, "PAUSES", (0.0, 0.0))
    server.answer = lambda r: r.reply(QUEUED if len(server.requests) < 3 else table(r.path))
    assert load().shape == (240, 2, 3)
    assert ["I21" in path for path in server.requests] == [True, True, True, False]


def test_a_request_that_stays_queued_does_not_fall_back_on_the_older_base(server, monkeypatch):
    monkeypatch.setattr(eurostat, "PAUSES", (0.0, 0.0))
    server.answer = lambda r: r.reply(QUEUED if "I21" in r.path else table(r.path))
    assert_fails(server, "queued the request; try again")
    assert len(server.requests) == 3 and not any("I15" in path for path in server.requests)


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (
            "<faultcode>150</faultcode><faultstring>No unit\n&apos;I21&apos;</faultstring>",
            400,
        ),
        ('{"error": [{"status": 400, "label": "No unit \'I21\'"}]}', 400),
        ("<Error><com:Text lang='en'>No unit 'I21'</com:Text></Error>", 200),
        ("No unit 'I21'", 503),
    ],
)
def test_the_text_of_a_refusal_is_shown(server, body, status):
    server.answer = lambda request: request.reply(body, status)
    assert_fails(server, ": No unit 'I21'")


def test_a_reply_cut_short(server):
    server.answer = lambda request: request.reply(table(request.path)[:-5], promised=5)
    assert_fails(server, "cut short")


def test_a_reply_too_large(server, monkeypatch):
    monkeypatch.setattr(eurostat, "MAX_REPLY", 1000)
    assert_fails(server, "too large")


@pytest.mark.parametrize("drip", [False, True])
def test_a_silent_or_slow_server(server, monkeypatch, drip):
    def answer(request):
        if drip:
            request.reply("", promised=10**6)
        while not server.done.wait(0.02):
            request.wfile.write(b" " * drip)

    server.answer = answer
    monkeypatch.setattr(eurostat, "TIMEOUT", 0.1)
    assert_fails(server, "timed out")


def test_no_server(server, monkeypatch):
    with socket.socket() as unheard:  # bound, so the port is ours, but not listening
        unheard.bind(("127.0.0.1", 0))
        monkeypatch.setattr(eurostat, "SERVICE", f"http://127.0.0.1:{unheard.getsockname()[1]}")
        monkeypatch.setattr(eurostat, "TIMEOUT", 1)
        assert_fails(server, "Could not download")


def test_a_failed_write_leaves_nothing_and_still_gives_the_data(server, monkeypatch):
    def full(*arguments):
        raise OSError("No space left on device")

    monkeypatch.setattr(os, "replace", full)
    with pytest.warns(cmar.CmarWarning, match="could not be cached"):
        assert len(load()) == 240
    assert list(server.cache.parent.iterdir()) == []


def test_a_damaged_cache_is_reported(server):
    load()
    server.cache.write_text("\n".join(server.cache.read_text().splitlines()[:601]))
    with pytest.raises(ValueError, match="faulty.*2008-04.*Delete it"):
        load()
    assert len(server.requests) == 2
