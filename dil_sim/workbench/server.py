"""Starting and stopping the workbench, on this computer's loopback address alone."""

import asyncio
import errno
import os
import secrets
import signal
import socket
from collections.abc import Callable
from contextlib import nullcontext

import uvicorn

from dil_sim.api.workbench.files import first_mission
from dil_sim.errors import InputError, Where
from dil_sim.workbench.browser import opened_in_browser
from dil_sim.workbench.guard import HOST, Guard
from dil_sim.workbench.pool import Pool
from dil_sim.workbench.routes import Routes


def serve(mission: str | None, port: int, announce: Callable[[str], None], browse: bool) -> None:
    """Serve until interrupted. `announce` is given the address once it can be opened."""
    folder, first = first_mission(mission)
    with _listening(port) as listener:
        token, port, pool = secrets.token_hex(20), listener.getsockname()[1], Pool(folder)
        app = Guard(Routes(pool, token, first).app(), token, port)
        config = uvicorn.Config(
            app,
            http="h11",
            ws="none",
            lifespan="off",
            log_level="critical",  # any line of its log could hold the token
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=1,
        )
        server = uvicorn.Server(config)
        for number in (signal.SIGINT, signal.SIGTERM):  # here, to be stopped is the normal end
            signal.signal(number, lambda *_: setattr(server, "should_exit", True))
        announce(address := f"http://{HOST}:{port}/?token={token}")
        with opened_in_browser(address) if browse else nullcontext():
            asyncio.run(_served(server, listener, pool))


async def _served(server: uvicorn.Server, listener: socket.socket, pool: Pool) -> None:
    pool.start()
    try:
        await server.serve([listener])
    finally:
        await pool.close()


def _listening(port: int) -> socket.socket:
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    # On Windows, to reuse an address would be to share it with another program.
    reuse = "SO_EXCLUSIVEADDRUSE" if os.name == "nt" else "SO_REUSEADDR"
    listener.setsockopt(socket.SOL_SOCKET, getattr(socket, reuse), 1)
    try:
        listener.bind((HOST, port))
        listener.listen()
    except OSError as error:
        listener.close()
        is_taken = error.errno == errno.EADDRINUSE
        why = "is already in use" if is_taken else f"cannot be used: {error.strerror}"
        fix = "Give another with --port, or --port 0 for any free one."
        raise InputError(f"Port {port} {why}.", fix, Where("--port")) from None
    return listener
