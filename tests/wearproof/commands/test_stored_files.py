"""Files of format 1 must open in every release. Never regenerate those in tests/witnesses."""

import stat
from pathlib import Path

import pytest

from wearproof import read_instance, write_instance

TESTS = Path(__file__).parents[2]


@pytest.mark.parametrize("path", sorted((TESTS / "witnesses").glob("*.json")), ids=lambda p: p.stem)
def test_a_stored_witness_still_reproduces(cli, path):
    assert cli("replay", path).status == 0


@pytest.mark.parametrize("name", ["stranded", "low-cap"])
def test_an_instance_is_written_whole_and_keeps_the_files_permissions(tmp_path, name):
    instance, path = read_instance(TESTS / "cases" / f"{name}.json"), tmp_path / "copy.json"
    path.touch(0o600)
    write_instance(instance, path)
    assert read_instance(path) == instance
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
