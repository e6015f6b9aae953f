"""Who is let in, tried on a server of our own."""

import psutil
import pytest

from dil_sim.workbench.guard import MAX_REQUEST_BYTES

ROUTES = [("GET", "static/main.js"), ("GET", "static/plotly.js"), ("GET", "results/a/report.html")]
ROUTES += [("POST", f"api/{name}") for name in ("setup", "starts", "open", "save", "edit", "run")]


def test_it_and_its_workers_listen_on_loopback_alone(served):
    server = psutil.Process(served.process.pid)
    sockets = [s for each in (server, *server.children()) for s in each.net_connections()]
    assert [tuple(s.laddr) for s in sockets if s.status == "LISTEN"] == [("127.0.0.1", served.port)]


def test_the_page_runs_only_its_own_scripts_and_keeps_its_address_to_itself(served):
    status, headers, _ = served.request("GET", f"/?token={served.token}")
    policy = headers["Content-Security-Policy"].split("; ")
    assert status == 200
    assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy)
    assert headers["Referrer-Policy"] == "no-referrer"
    assert not [name for name in headers if name.lower().startswith(("access-", "set-cookie"))]


def test_every_route_needs_the_whole_token(served):
    wrong = ["", "x", served.token[:-1], served.token + "0", served.token.upper(), "%C3%A9%FF"]
    asked = [("GET", f"/?token={token}") for token in wrong] + [("GET", "/")]
    asked += [(method, f"/{token}/{path}") for token in wrong for method, path in ROUTES]
    asked += [(method, f"/{path}?token={served.token}") for method, path in ROUTES]
    for method, path in asked:
        status, _, body = served.request(method, path)
        assert (status, served.token.encode() in body) == (403, False), path


@pytest.mark.parametrize(
    ("header", "value", "status"),
    [
        ("Host", "localhost:{port}", 200),
        ("Host", "site.example:{port}", 403),
        ("Host", "127.0.0.1.site.example:{port}", 403),
        ("Host", "127.0.0.1:1", 403),
        ("Host", "127.0.0.1", 403),
        ("Origin", "http://127.0.0.1:{port}", 200),
        ("Origin", "http://127.0.0.1:{port}.site.example", 403),
        ("Origin", "http://127.0.0.1:1", 403),
        ("Origin", "https://site.example", 403),
        ("Origin", "null", 403),
    ],
)
def test_only_its_own_host_and_origin_are_answered(served, header, value, status):
    headers = {header: value.format(port=served.port)}
    assert served.request("GET", f"/?token={served.token}", None, headers)[0] == status
    assert served.request("POST", f"/{served.token}/api/catalog", "{}", headers)[0] == status


def test_a_large_request_is_refused_whether_or_not_it_states_its_length(served):
    path = f"/{served.token}/api/outline"
    assert served.request("POST", path, None, {"Content-Length": str(10**12)})[0] == 413
    chunks = (b" " * 100_000 for _ in range(MAX_REQUEST_BYTES // 100_000 + 1))
    assert served.request("POST", path, chunks)[0] == 413
    assert served.request("POST", path, iter([b'{"text": ', b'"a: 1"}']))[0] == 200


@pytest.mark.parametrize("body", ["", "[1]", "{", "[" * 100_000, b"\xff"], ids=range(5))
def test_a_body_that_is_no_json_object_is_refused(served, body):
    assert served.request("POST", f"/{served.token}/api/open", body)[0] == 400


def test_no_address_leads_to_a_file_outside(served):
    (served.folder / "results").mkdir(exist_ok=True)
    (served.folder / "results/out").symlink_to(served.folder.parent)
    outside = served.folder.parent / "private.html"
    paths = [
        "results/../../private.html",
        "results/%2e%2e/%2e%2e/private.html",
        "results/a%00.html",
    ]
    paths += [f"results/{outside}", "results/out/private.html", "static/..%2fguard.py", "static/.."]
    for path in paths:
        assert served.request("GET", f"/{served.token}/{path}")[0] == 404, path
