"""A real `dil-sim serve` on a free loopback port, and a plain client of it."""

import http.client
import json
import signal
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from dil_sim.inputs.mission.templates import template_files

TEMPLATE = template_files()["3U"].read_text(encoding="utf-8")
SHORT = TEMPLATE.replace("duration: 3 d", "duration: 3 h")


class Served:
    def __init__(self, process, address, folder):
        self.process, self.address, self.folder = process, address, Path(folder)
        self.port, self.token = urlsplit(address).port, address.rpartition("=")[2]

    def connection(self):
        return closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120))

    def request(self, method, path, body=None, headers=()):
        with self.connection() as connection:
            connection.request(method, path, body, dict(headers))
            response = connection.getresponse()
            return response.status, response.headers, response.read()

    def replies(self, call, /, **arguments):
        """Each reply as it comes. To close this is to hang up."""
        with self.connection() as connection:
            connection.request("POST", f"/{self.token}/api/{call}", json.dumps(arguments))
            with connection.getresponse() as response:
                yield from map(json.loads, response)

    def call(self, call, /, **arguments):
        """All the replies to a call, merged."""
        return {
            key: value for reply in self.replies(call, **arguments) for key, value in reply.items()
        }


@contextmanager
def serving(folder, *mission):
    """On leaving, Ctrl-C must stop it cleanly, and it must have complained of nothing."""
    command = [sys.executable, "-m", "dil_sim", "serve", *mission, "--port", "0", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=folder, **pipes) as process:
        try:
            address = process.stdout.readline().strip()
            assert address, process.stderr.read()
            yield Served(process, address, folder)
            process.send_signal(signal.SIGTERM)
            complaints = process.communicate(timeout=30)[1]
            assert (complaints, process.returncode) == ("", 0), complaints
        finally:
            process.kill()
