"""Install the built wheel, and then this repository by its git URL, outside the checkout, and run
the bundled missions from an empty folder with the network refused. The wheel must also
hold every file of the workbench's page, and serve it.

The installs borrow this interpreter's libraries, so only dil-sim itself is put to the test.
"""

import subprocess
import sys
import sysconfig
import tempfile
import urllib.request
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FAILS_BY_DESIGN = {"krisp-datasheet", "krisp-formation"}
OFFLINE = """
import sys

def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        raise RuntimeError("dil-sim tried to use the network")

sys.addaudithook(refuse)
"""


def install(source: str, folder: Path) -> Path:
    """A venv with dil-sim from `source`; returns its `dil-sim` command."""
    venv.create(folder)
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    scripts, packages = Path(paths["scripts"]), Path(paths["purelib"])
    pip = [sys.executable, "-m", "pip", "--python", scripts / Path(sys.executable).name]
    subprocess.run([*pip, "install", "--quiet", "--no-deps", source], check=True)
    (packages / "offline.py").write_text(OFFLINE, encoding="utf-8")
    borrowed = f"{sysconfig.get_path('purelib')}\nimport offline\n"
    (packages / "borrowed.pth").write_text(borrowed, encoding="utf-8")
    return scripts / "dil-sim"


def run(command: Path, mission: str) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([command, "run", mission], cwd=folder, capture_output=True, text=True)
        reported = Path(folder, "results", mission, "report.html").exists()
    good = reported and not done.stderr and done.returncode == (mission in FAILS_BY_DESIGN)
    print(f"{mission}: ok" if good else f"{mission}: exit {done.returncode}\n{done.stderr}")
    return good


def serves(command: Path) -> bool:
    """Whether the workbench starts, and has each file of its page. Only loopback is asked."""
    names = [path.name for path in (ROOT / "dil_sim/workbench/static").glob("*.*s")]
    get = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            [command, "serve", "--no-browser"], cwd=folder, stdout=subprocess.PIPE, text=True
        ) as server,
    ):
        try:
            address = server.stdout.readline().strip()
            root = address.replace("?token=", "")
            files = [f"{root}/static/{name}" for name in (*names, "plotly.js", "report.js")]
            good = all(get(url, timeout=60).read() for url in (address, *files))
        finally:
            server.terminate()
    print("serve: ok" if good else "serve: a file of the page is empty")
    return good


def main() -> None:
    missions = sorted(path.stem for path in (ROOT / "missions").glob("*.yaml"))
    with tempfile.TemporaryDirectory() as scratch:
        build = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", scratch, ROOT]
        subprocess.run(build, check=True)
        from_wheel = install(str(next(Path(scratch).glob("*.whl"))), Path(scratch, "wheel"))
        from_git = install(f"git+{ROOT.as_uri()}", Path(scratch, "git"))
        jobs = [*((from_wheel, mission) for mission in missions), (from_git, "krisp")]
        with ThreadPoolExecutor(2) as pool:
            sys.exit(not all([*pool.map(lambda job: run(*job), jobs), serves(from_wheel)]))


if __name__ == "__main__":
    main()
