"""Exit 1 means that a check failed, and nothing else does."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from wearproof import running
from wearproof.files import schema, storage

ROOT = Path(__file__).parents[2]
INSTANCE = ROOT / "examples" / "instance.json"
GAME = ("game", "--horizon", 1, "--budget", 1)
needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


def launch(*args, **streams):
    command = [sys.executable, "-m", "wearproof", *map(str, args)]
    return subprocess.run(command, cwd=ROOT, text=True, **{"stderr": subprocess.PIPE} | streams)


@needs_full_device
@pytest.mark.parametrize("args", [("run", INSTANCE), ("run", INSTANCE, "--json")])
def test_a_full_standard_output_is_status_2(args):
    with Path("/dev/full").open("w") as full:
        done = launch(*args, stdout=full)
    assert done.returncode == 2
    assert done.stderr == "wearproof: cannot write to standard output: No space left on device\n"


@needs_full_device
def test_a_full_standard_error_does_not_change_the_status():
    with Path("/dev/full").open("w") as full:
        assert launch("run", "absent.json", stderr=full).returncode == 2


@pytest.mark.parametrize("args", [("run", INSTANCE), ("--help",)])
def test_a_closed_pipe_is_status_141_and_silent(args):
    reader, writer = os.pipe()
    os.close(reader)
    done = launch(*args, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


def test_no_standard_output_at_all_is_status_2(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    done = cli("run", INSTANCE)
    assert done.status == 2
    assert "it is closed" in done.err


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (ZeroDivisionError("oops"), 70, "internal error"),
        (EOFError(), 70, "internal error"),
        (BrokenPipeError(32, "to a worker"), 70, "internal error"),
        (MemoryError(), 2, "out of memory"),
        (PermissionError(13, "Permission denied", "locked/in"), 2, "locked/in: Permission denied"),
        (UnicodeEncodeError("utf-8", "\udce9", 0, 1, "surrogates not allowed"), 2, "not UTF-8"),
        (KeyboardInterrupt(), 130, ""),
    ],
)
def test_an_unexpected_error_has_its_own_status(cli, monkeypatch, error, status, message):
    def failing(*args):
        raise error

    monkeypatch.setattr(running, "monitor", failing)
    done = cli("run", INSTANCE)
    assert (done.status, done.out) == (status, "")
    assert message in done.err
    assert done.err.count("\n") <= 1


@pytest.mark.parametrize(
    ("name", "cause"),
    [("x" * 300, "too long"), ("loop", "symbolic links"), ("loop/in", "symbolic links")],
    ids=["long", "loop", "below a loop"],
)
@pytest.mark.parametrize(
    ("command", "ending"),
    [(GAME, ""), (GAME, "/map.svg"), (("example",), ""), (("audit", "--claim", "lemma-1"), "")],
)
def test_a_bad_out_is_status_2(cli, tmp_path, command, ending, name, cause):
    (tmp_path / "loop").symlink_to("loop")
    done = cli(*command, "--out", f"{tmp_path}/{name}{ending}")
    assert (done.status, done.out) == (2, "")
    assert cause in done.err


def test_a_file_name_that_is_not_utf_8_can_be_quoted_and_may_be_as_long_as_allowed(tmp_path):
    name = os.fsdecode(b"pr\xe9" + b"x" * 252)
    storage.write_file(tmp_path / name, name[:3])
    assert (tmp_path / name).read_text() == r"pr\udce9"


def test_a_write_syncs_the_file_and_then_each_folder_that_changed(tmp_path, monkeypatch):
    path, synced = tmp_path / "new" / "state.json", []
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd).st_ino, path.exists())))
    storage.write_file(path, "{}")
    inodes = [each.stat().st_ino for each in (tmp_path, path, path.parent)]
    assert synced == list(zip(inodes, [False, False, True], strict=True))


@pytest.mark.parametrize("item", ["[]", "{}", "[1]", "[[[]]]"])
def test_a_flood_of_lists_is_refused_before_it_is_parsed(cli, tmp_path, monkeypatch, item):
    monkeypatch.setattr(schema, "MAX_ROUNDS", 100)
    head = '{"format": 1, "budget": 5, "requests": [{"menu": ['
    (path := tmp_path / "flood.json").write_text(head + ",".join([item] * 5000) + "]}]}")
    monkeypatch.setattr(json, "loads", None)
    done = cli("run", path)
    assert done.status == 2
    assert "some are empty or too short" in done.err


def test_the_densest_valid_file_is_not_taken_for_a_flood(monkeypatch):
    monkeypatch.setattr(schema, "MAX_ROUNDS", 100)
    for entries in ([{"menu": [[1, 1]] * 5000}], [{"menu": [[1, 1]]}] * 100):
        text = json.dumps({"format": 1, "requests": entries}, separators=(",", ":"))
        assert len(schema.parse(text).requests) == len(entries)
