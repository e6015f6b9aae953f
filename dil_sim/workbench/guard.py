"""What every request must pass, so that no other page and no other user can reach the workbench."""

from hmac import compare_digest

from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HOST = "127.0.0.1"
MAX_REQUEST_BYTES = 10_000_000
_HEADERS = {
    # Plotly writes style attributes, so styles may be inline. No script may.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; img-src data: blob:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_TOO_LARGE = f"The request is larger than the limit of {MAX_REQUEST_BYTES / 1e6:g} MB."


class Guard:
    """Lets in only requests to our own address, from our own page, that have the token.

    The page has the token in its query. All else has it as the first step of its path.
    """

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self.app, self.token = app, token.encode()
        ports = [f":{port}", *[""] * (port == 80)]
        self.hosts = {name + each for name in (HOST, "localhost") for each in ports}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        async def replay() -> Message:
            return waiting.pop() if waiting else await receive()

        app = self.app
        if reason := self._objection(scope):
            app = PlainTextResponse(reason, 403)
        elif (body := await _body(scope, receive)) is None:
            app = PlainTextResponse(_TOO_LARGE, 413)
        else:
            waiting = [{"type": "http.request", "body": body}]
        await app(scope, replay, send_guarded)

    def _objection(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        hosts = headers.getlist("host")
        if len(hosts) != 1 or hosts[0].lower() not in self.hosts:
            return "The workbench answers only at its own address."
        if any(origin != f"http://{hosts[0].lower()}" for origin in headers.getlist("origin")):
            return "The workbench answers only its own page."
        in_query = QueryParams(scope["query_string"]).get("token", "")
        given = in_query if scope["path"] == "/" else scope["path"][1:].partition("/")[0]
        if not compare_digest(given.encode("utf-8", "replace"), self.token):
            return "Open the whole address that `dil-sim serve` printed, with its token."
        return None


async def _body(scope: Scope, receive: Receive) -> bytes | None:
    """The whole body, unless it is too large, whatever length it claims, or is cut short."""
    if int(Headers(scope=scope).get("content-length", 0)) > MAX_REQUEST_BYTES:
        return None
    body = bytearray()
    while (message := await receive())["type"] == "http.request":
        body += message.get("body", b"")
        if len(body) > MAX_REQUEST_BYTES:
            break
        if not message.get("more_body"):
            return bytes(body)
    return None
