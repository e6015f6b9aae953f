"""Read a file's text, in whichever encoding an editor or a spreadsheet saved it."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.formats.confinement import BRING_INSIDE, OUTSIDE, is_allowed
from dil_sim.inputs.limits import MAX_FILE_BYTES

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
# Western text has accents here and there. Runs of high bytes, and bytes that it has no use for,
# are Cyrillic, Greek or East Asian.
_OTHER_SCRIPT = re.compile(
    "[\udc81-\udc83\udc8d\udc8f\udc90\udc9d]|[^\0-\x7f\udca0]{4}|[\udcc0-\udcff]{3}"
    "|([\udc81-\udc9f][@-~]){2}"
)
_LATIN_PAGES = ("cp1250", "cp1252", "cp1254", "cp1257")
_SURE = "".join(
    chr(0xDC00 + byte)
    for byte in range(128, 256)
    if len({bytes([byte]).decode(page, "replace") for page in _LATIN_PAGES}) == 1
)
# A byte that those pages read differently, or a sign within a word: a letter to DOS or a Mac.
_DOUBTFUL = re.compile(
    f"(?![{_SURE}])[\udc80-\udcff]|(?<=[A-Za-z])([\udc80-\udc9f\udca1-\udcaf]|\udca0[a-z])"
)
_FENCED = re.compile(r"\A(\s*)```\w*(?=\n)|(?<=\n)```\s*\Z")


def refusal(file: Path | str, message: str, fix: str, line: int | None = None) -> InputError:
    """The InputError for one problem in a file."""
    return InputError(message, fix, Where(str(file), line))


def read_bytes(path: Path) -> bytes:
    """The content of a file. One that is missing, unreadable or too large is an InputError."""
    if not is_allowed(path):
        raise refusal(path, f"This file {OUTSIDE}.", BRING_INSIDE)
    try:
        if path.is_dir():
            raise refusal(path, "This is a folder, not a file.", "Name a file inside it.")
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise refusal(path, "There is no such file.", "Check its name and folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise refusal(path, f"The file cannot be read: {reason}.", "Check the path.") from None
    if len(data) > MAX_FILE_BYTES:
        message = f"The file is larger than the limit of {MAX_FILE_BYTES / 1e6:g} MB."
        raise refusal(path, message, "Keep only what the mission needs.")
    return data


def read_text(path: Path) -> str:
    """The text of a file, with `\\n` line ends."""
    return decode(read_bytes(path), str(path))


def decode(data: bytes, file: str) -> str:
    """Decode UTF-8, -16 or -32, with or without a byte-order mark, or else Windows-1252."""
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = _legacy(data, encoding, file)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = unicodedata.normalize("NFC", text.replace("\ufeff", "").rstrip("\x1a"))
    if "```" in text[:100]:  # pasted from a page of Markdown
        text = _FENCED.sub(lambda fence: fence[1] or "", text)
    if control := _CONTROL.search(text):
        message = "This is not a text file, or it is damaged: it holds control characters."
        raise refusal(file, message, "Save it as UTF-8 text.", _line_of(control))
    if not text.strip():
        raise refusal(file, "The file is empty.", "Check that it was saved or downloaded whole.")
    return text


def code_page_warnings(data: bytes, file: str) -> Iterator[Problem]:
    """A warning with the first word that `decode` may have misread as Windows-1252.

    Only letters are at stake: a misread digit, sign or unit is no longer one, and is refused.
    """
    if data.isascii() or b"\0" in data or encoding_of(data) != "utf-8":
        return
    text = re.sub(r"(?m)^[ \t]*#.*", "", data.decode("utf-8", "surrogateescape"))
    if doubtful := _DOUBTFUL.search(text):
        before, after = text[: doubtful.start()], text[doubtful.start() :]
        head, tail = (re.split(r'[\s,;"]', part) for part in (before[-40:], after[:40]))
        word = (head[-1] + tail[0]).translate(_WINDOWS_1252)
        message = f"The file is not UTF-8. It is read as Windows-1252, which gives {quoted(word)}."
        fix = "If that is misspelt, save the file as UTF-8."
        yield Problem(message, fix, Where(file, _line_of(doubtful)))


def _line_of(match: re.Match[str]) -> int:
    return match.string.count("\n", 0, match.start()) + 1


def encoding_of(data: bytes) -> str:
    """The encoding that a byte-order mark, an XML declaration or a pattern of zeros shows."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if declared := re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", head):
        with suppress(LookupError, ValueError):
            if head[:5].decode(declared[1].decode()) == "<?xml":
                return codecs.lookup(declared[1].decode()).name
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _legacy(data: bytes, tried: str, file: str) -> str:
    """Text whose bytes, where they are not UTF-8, are Windows-1252 as in Western Europe."""
    if tried == "utf-8" and b"\0" not in data:
        text = data.decode("utf-8", "surrogateescape")
        if other := _OTHER_SCRIPT.search(text):
            message = "The file is in a legacy code page, and which one is ambiguous."
            raise refusal(file, message, "Save it as UTF-8.", _line_of(other))
        return text.translate(_WINDOWS_1252)
    message = "This is not a text file in a known encoding, or it is cut short."
    raise refusal(file, message, "Save it as UTF-8 text.")
