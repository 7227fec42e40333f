"""The manual's examples run, and its links and names lead somewhere."""

import importlib
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from proofs_check.registry import CLAIMS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_examples_run(cli, tmp_path, monkeypatch, page):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])
    names = {"__name__": "manual"}
    for language, code in BLOCK.findall(page.read_text()):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
            continue
        for command in re.findall(r"^\$ wearproof (.*)", code.replace("\\\n", " "), re.MULTILINE):
            result = cli(*shlex.split(command, comments=True))
            assert result.status == 0, f"{command}: {result.err}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_findings_give_every_claim_its_expected_verdict():
    text = (ROOT / "docs" / "findings.md").read_text()
    listed = re.findall(r"^\| `([\w-]+)` \| ([a-z]+) \| (\w+) \|", text, re.MULTILINE)
    assert sorted(listed) == sorted((c.id, c.expected, c.origin) for c in CLAIMS.values())


def test_the_map_of_the_paper_names_real_code():
    text = (ROOT / "docs" / "paper-map.md").read_text()
    names = re.findall(r"`(reference\.\w+)\.([\w.]+)`", text)
    assert len(names) > 20
    for module, path in names:
        found = importlib.import_module(module)
        for part in path.split("."):
            found = getattr(found, part)
