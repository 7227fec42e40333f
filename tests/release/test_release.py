"""Programs and files of each recorded release still work. Never edit a record to pass."""

import shutil
from functools import cache
from pathlib import Path

import pytest

from tests.release import command_line, facts, library, stored

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/python.txt"))
current_library = cache(library.describe)


def each_section(*titles):
    cases = [
        pytest.param(release / "files", heading, released, id=f"{release.name}: {heading}")
        for release in RELEASES
        for title in titles
        for heading, released in facts.read(release / f"{title}.txt").items()
    ]
    assert cases
    return pytest.mark.parametrize(("files", "heading", "released"), cases)


def assert_kept(released, current, *more):
    broken = facts.breaks(released, current)
    assert not broken, "\n".join([*broken, *more])


@each_section("python")
def test_the_python_interface(files, heading, released):
    assert_kept(released, current_library(files)[heading])


@each_section("flags")
def test_the_flags(files, heading, released):
    assert_kept(released, command_line.flags(heading, command_line.commands(files)[heading]))


@each_section("commands", "witnesses", "states")
def test_a_command_answers_as_it_did(files, heading, released, tmp_path):
    result = command_line.call(heading, shutil.copytree(files, tmp_path / "files"))
    assert_kept(released, command_line.outputs(result), result.err)


@each_section("states")
def test_a_resumed_state_is_saved_and_opens_again(files, heading, released, tmp_path):
    folder = shutil.copytree(files, tmp_path / "files")
    command_line.call(heading, folder)
    state = next(word for word in heading.split() if word.startswith("states/"))
    assert (folder / state).read_bytes() != (files / state).read_bytes()
    assert_kept(released, command_line.outputs(command_line.call(heading, folder)))


@each_section("instances")
def test_an_instance_reads_as_it_did(files, heading, released):
    assert_kept(released, stored.instance(files / heading))
