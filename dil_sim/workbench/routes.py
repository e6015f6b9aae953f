"""The workbench's routes. Each hands its JSON to the API, here or in a worker."""

import asyncio
import json
from base64 import b64decode
from collections.abc import AsyncGenerator, Callable
from contextlib import aclosing
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Mount, Route
from starlette.types import Receive, Scope, Send

from dil_sim.api.workbench import files, forms, page
from dil_sim.api.workbench.problems import Json, failure
from dil_sim.workbench.pool import Pool

_STATIC = Path(__file__).with_name("static")
_TYPES = {".js": "text/javascript", ".css": "text/css"}
_JOBS = ("run", "candidates", "report", "review", "import")
_CALLS: dict[str, Callable[..., Json]] = {
    "starts": files.starts,
    "open": files.opened,
    "upload": lambda folder, name, content: files.uploaded(folder, name, b64decode(content)),
    "save": files.saved,
    "changes": files.changes_on_disk,
    "outline": forms.outline,
    "edit": forms.edited,
    "catalog": forms.catalog,
}
# A report has its scripts inline. In a sandbox, they cannot call the workbench.
_REPORT_POLICY = (
    "sandbox allow-scripts allow-modals allow-downloads; default-src 'none'; img-src data: blob:; "
    "style-src 'unsafe-inline'; script-src 'unsafe-inline'; frame-ancestors 'none'"
)


class Routes:
    """The page of one folder. `first` is the mission that it opens with."""

    def __init__(self, pool: Pool, token: str, first: Json | None) -> None:
        self.pool, self.folder, self.token, self.first = pool, pool.folder, token, first
        self._saving = asyncio.Lock()

    def app(self) -> Starlette:
        inner = [
            Route("/static/{name}", self.static),
            Route("/results/{path:path}", self.written_page),
            Route("/api/{name}", self.call, methods=["POST"]),
        ]
        return Starlette(routes=[Route("/", self.index), Mount(f"/{self.token}", routes=inner)])

    def index(self, request: Request) -> Response:
        html = (_STATIC / "index.html").read_text(encoding="utf-8")
        return HTMLResponse(html.replace("{root}", f"/{self.token}"))

    def static(self, request: Request) -> Response:
        name = request.path_params["name"]
        own = {path.name: path for path in _STATIC.iterdir() if path.suffix in _TYPES}
        text = own[name].read_text(encoding="utf-8") if name in own else page.report_asset(name)
        if text is None:
            raise HTTPException(404)
        return Response(text, media_type=_TYPES[Path(name).suffix])

    def written_page(self, request: Request) -> Response:
        html = page.written_page(self.folder, request.path_params["path"])
        if html is None:
            raise HTTPException(404)
        return HTMLResponse(html, headers={"Content-Security-Policy": _REPORT_POLICY})

    async def call(self, request: Request) -> Response:
        name, arguments = request.path_params["name"], _arguments(await request.body())
        if name in _JOBS:
            return _Stream(self.pool.replies(name, arguments))
        if name == "setup":
            setup = {"folder": str(self.folder), "first": self.first}
            return _json(setup | await run_in_threadpool(page.setup))
        if name not in _CALLS:
            raise HTTPException(404)
        try:
            async with self._saving if name == "save" else asyncio.Lock():
                return _json(await run_in_threadpool(_CALLS[name], self.folder, **arguments))
        except Exception as error:
            return _json(failure(error))


def _arguments(body: bytes) -> dict[str, Any]:
    try:
        return {**json.loads(body)}
    except (ValueError, TypeError, RecursionError):
        raise HTTPException(400, "The request is not a JSON object.") from None


def _json(reply: Json) -> Response:
    return Response(json.dumps(reply) + "\n", media_type="application/json")


class _Stream(Response):
    """A job's replies, a line at a time. The job is cancelled as soon as the page hangs up."""

    def __init__(self, lines: AsyncGenerator[bytes]) -> None:
        super().__init__()
        self.lines = lines

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        tasks = [asyncio.ensure_future(each) for each in (self._write(send), receive())]
        try:
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for task in tasks:
                task.cancel()

    async def _write(self, send: Send) -> None:
        headers = [(b"content-type", b"application/x-ndjson")]
        await send({"type": "http.response.start", "status": 200, "headers": headers})
        async with aclosing(self.lines):
            async for line in self.lines:
                await send({"type": "http.response.body", "body": line, "more_body": True})
        await send({"type": "http.response.body"})
