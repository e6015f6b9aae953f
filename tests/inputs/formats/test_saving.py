import os
import random
from pathlib import Path

import pytest

from dil_sim.errors import InputError, RunError
from dil_sim.inputs.formats.saving import Conflict, encoded_like, save_text, version_of
from dil_sim.inputs.formats.text import decode

TEXT = "# Tromsø\nname: a\nduration: 1 d\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        ("utf-8", ""),
        ("utf-8", "\ufeff"),
        ("utf-16-le", "\ufeff"),
        ("utf-16-be", ""),
        ("cp1252", ""),
    ],
)
def test_the_encoding_and_the_line_ends_are_kept(encoding, mark, ending):
    def encoded(text):
        return (mark + text.replace("\n", ending)).encode(encoding)

    new = TEXT.replace("1 d", "2 d\nage: 1 yr")
    assert encoded_like(encoded(TEXT), new) == encoded(new)


@pytest.mark.parametrize("seed", range(20))
def test_lines_that_are_not_edited_keep_their_bytes(seed):
    draw = random.Random(seed)
    endings, names = [b"\n", b"\r\n"], ["e\u0301".encode(), "é".encode(), b"e  "]
    lines = [b"k%d: %s%s" % (i, draw.choice(names), draw.choice(endings)) for i in range(8)]
    old, index = b"".join(lines), draw.randrange(8)
    text = decode(old, "")
    assert encoded_like(old, text) == old
    saved = encoded_like(old, text.replace(f"k{index}:", "new:")).splitlines(keepends=True)
    assert saved.pop(index).startswith(b"new:")
    assert saved == lines[:index] + lines[index + 1 :]


def test_a_save_keeps_the_permissions_and_leaves_no_other_file(tmp_path):
    path = tmp_path / "m.yaml"
    version = save_text(path, TEXT, None)
    path.chmod(0o640)
    assert save_text(path, "name: b\n", version) == version_of(b"name: b\n")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"name: b\n", 0o640)
    assert list(tmp_path.iterdir()) == [path]


def test_an_outside_change_is_never_overwritten_whatever_its_date_and_size(tmp_path):
    path = tmp_path / "m.yaml"
    version, before = save_text(path, "a: 1\n", None), path.stat()
    path.write_bytes(b"a: 2\n")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(Conflict, match="changed outside"):
        save_text(path, "a: 3\n", version)
    with pytest.raises(InputError, match="never overwritten"):
        save_text(path, "a: 3\n", None)
    assert path.read_bytes() == b"a: 2\n"
    path.unlink()
    with pytest.raises(Conflict, match="removed"):
        save_text(path, "a: 3\n", version)


def test_a_change_made_while_the_save_is_being_written_is_kept(tmp_path, monkeypatch):
    path = tmp_path / "m.yaml"
    version = save_text(path, "a: 1\n", None)
    monkeypatch.setattr(os, "fsync", lambda _: path.write_bytes(b"a: 2\n"))
    with pytest.raises(Conflict):
        save_text(path, "a: 3\n", version)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"a: 2\n"]


def test_a_full_disk_leaves_the_file_as_it_was(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    version = save_text(tmp_path / "m.yaml", "a: 1\n", None)
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(RunError, match="No space left"):
        save_text(tmp_path / "m.yaml", "a: 3\n", version)
    assert list(map(Path.read_bytes, tmp_path.iterdir())) == [b"a: 1\n"]
