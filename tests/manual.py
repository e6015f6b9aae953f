"""The manual's pages, and a reader who follows one of them in an empty folder.

| Block | What the reader does |
|---|---|
| After "Save this as `NAME`" | Saves it. A later block must use the file |
| `sh`, or no language | Runs each command. It must exit with 0, or as its `# exits N` says |
| `python` | Runs it |
| `yaml` | Adds it to the 3U template, on top of the page's earlier blocks, and loads the mission |
| `text` | Finds each of its lines in what the last command or script printed |

`# not tested: REASON` exempts the command that it follows, or as a first line its whole block.
The options of an exempt dil-sim command must still exist.
"""

import contextlib
import io
import re
import runpy
import shlex
import warnings
from pathlib import Path
from typing import NamedTuple

import typer
from typer.testing import CliRunner

from dil_sim.cli.main import app
from dil_sim.inputs.formats.located import plain
from dil_sim.inputs.formats.yaml_files import parse_yaml, read_yaml
from dil_sim.inputs.mission.templates import write_template
from dil_sim.inputs.schema.json_schemas import file_schema
from dil_sim.studies.missions import open_mission

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCE = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```", re.S | re.M)
EXEMPT = re.compile(r"# not tested: \w")
SOURCE_EDIT = "# dil_sim/"  # tests/test_architecture.py applies these to a copy of the package


class Block(NamedTuple):
    language: str
    text: str
    saved_as: str | None


def blocks(markdown):
    for found in FENCE.finditer(markdown):
        paragraph = " ".join(markdown[: found.start()].rstrip().rpartition("\n\n")[2].split())
        saved = re.search(r"Save this as `([^`]+)`", paragraph)
        yield Block(found[2] or "sh", found[3], saved and saved[1])


def scripts_in_the_manual():
    """The files of examples/ that a page runs."""
    texts = (block.text for page in PAGES for block in blocks(page.read_text("utf-8")))
    return {ROOT / name for text in texts for name in re.findall(r"^python (\S+\.py)$", text, re.M)}


class Reader:
    """Follows a page in the current folder, and raises at the first example that does not work."""

    def __init__(self):
        self.printed, self.mission = "", None

    def follow(self, markdown):
        found = list(blocks(markdown))
        for index, (language, text, saved_as) in enumerate(found):
            if saved_as:
                Path(saved_as).write_text(text, encoding="utf-8")
                later = "".join(block.text for block in found[index + 1 :])
                assert Path(saved_as).stem in later, f"No later block uses {saved_as}."
            elif language == "sh":
                self.sh(text)
            elif language != "math" and not (EXEMPT.match(text) or text.startswith(SOURCE_EDIT)):
                steps = {"python": self.python, "yaml": self.yaml, "text": self.text}
                assert language in steps, (
                    f"Save this {language} block, or say why it is not tested."
                )
                steps[language](text)

    def sh(self, text):
        for line in text.replace("\\\n", " ").splitlines():
            program, *arguments = shlex.split(line, comments=True) or [None]
            if EXEMPT.match(text) or EXEMPT.search(line):
                if program == "dil-sim":
                    parse_options(arguments)
            elif program == "dil-sim":
                status = re.search(r"# exits (\d)", line)
                self.command(arguments, int(status[1]) if status else 0)
            elif program == "python" and (ROOT / arguments[0]).is_file():
                self.capture(runpy.run_path, str(ROOT / arguments[0]), run_name="__main__")
            else:
                assert program is None, f"Add '# not tested: REASON' to: {line}"

    def command(self, arguments, status):
        file = None
        if arguments[-2:-1] == [">"]:
            *arguments, _, file = arguments
        done = CliRunner().invoke(app, arguments, catch_exceptions=False)
        assert (done.exit_code, done.stderr) == (status, ""), f"{arguments}\n{done.stdout}"
        self.printed = done.stdout
        if file:
            Path(file).write_text(done.stdout, encoding="utf-8")

    def python(self, text):
        self.capture(exec, text, {"__name__": "__main__"})

    def capture(self, function, *arguments, **keywords):
        with contextlib.redirect_stdout(io.StringIO()) as output, warnings.catch_warnings():
            warnings.simplefilter("error", UserWarning)
            function(*arguments, **keywords)
        self.printed = output.getvalue()

    def text(self, text):
        for line in text.splitlines():
            assert " ".join(line.split()) in " ".join(self.printed.split()), (
                f"Not printed: {line}\n{self.printed}"
            )

    def yaml(self, text):
        extract = plain(parse_yaml(text, "the example"))
        if "format" in extract:
            open_mission(extract)
            return
        self.mission = self.mission or plain(read_yaml(write_template("3U", Path("template.yaml"))))
        for key, value in extract.items():
            owner = owner_of(key, self.mission)
            if key in ("bill_of_materials", "studies"):
                value = {**owner.get(key, {}), **value}
            owner[key] = value
        open_mission(self.mission)


def owner_of(key, mission):
    """The outermost mapping of a mission that takes this key."""
    schema = file_schema("mission", {})
    models, spacecraft = schema["definitions"], next(iter(mission["spacecraft"].values()))
    if key in schema["properties"]:
        return mission
    if key in models["spacecraft"]["properties"]:
        return spacecraft
    if key in models["satellite_entry"]["properties"]:
        return mission["satellites"][0]
    return spacecraft["conops"]["modes"][-1]


def parse_options(arguments):
    command = typer.main.get_command(app)
    while hasattr(command, "commands"):
        command, arguments = command.commands[arguments[0]], arguments[1:]
    command.make_context("dil-sim", arguments)
