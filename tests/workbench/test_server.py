import socket
import subprocess
import sys
import time

import psutil
import pytest

import dil_sim
from tests.workbench.serving import SHORT, TEMPLATE, serving

ENDLESS = {"name": "m.yaml", "text": TEMPLATE.replace("duration: 3 d", "duration: 300 d")}


def refusal(folder, *arguments):
    command = [sys.executable, "-m", "dil_sim", "serve", "--no-browser", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout) == (2, "")
    return done.stderr


def test_a_port_in_use_gets_a_clear_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        message = refusal(tmp_path, "--port", str(port))
    assert f"Port {port} is already in use.\n  Fix: Give another with --port" in message


def test_a_mission_that_does_not_exist_is_refused_at_once(tmp_path):
    assert "Did you mean 'krisp'?" in refusal(tmp_path, "krsip")


@pytest.mark.slow
def test_a_run_that_is_dropped_or_dies_takes_nothing_with_it(served, tmp_path):
    (tmp_path / "m.yaml").write_text(SHORT, encoding="utf-8")
    expected = dil_sim.run(tmp_path / "m.yaml").summary["fleet"]
    server = psutil.Process(served.process.pid)

    assert served.call("run", name="m.yaml", text=SHORT)["result"]["values"] == expected
    workers = server.children()
    next(run := served.replies("run", **ENDLESS))
    for worker in workers:  # as if it were deep in a computation, and deaf to the request to stop
        worker.suspend()
    run.close()

    for _ in range(600):
        if ended := [worker for worker in workers if not worker.is_running()]:
            break
        time.sleep(0.1)
    for worker in set(workers) - set(ended):
        worker.resume()
    assert len(ended) == 1

    next(run := served.replies("run", **ENDLESS))
    for worker in server.children():
        worker.kill()
    assert "ended without a result" in list(run)[-1]["problems"][0]["message"]
    assert served.call("run", name="m.yaml", text=SHORT)["result"]["values"] == expected


@pytest.mark.slow
def test_it_stops_quietly_in_the_middle_of_a_run_and_leaves_no_worker(tmp_path):
    with serving(tmp_path, "krisp") as server:
        next(run := server.replies("run", **ENDLESS))
        workers = psutil.Process(server.process.pid).children()
    run.close()
    assert workers and not any(worker.is_running() for worker in workers)
