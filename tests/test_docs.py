"""The manual's examples run and print what it shows, and its links and names lead somewhere."""

import doctest
import importlib
import inspect
import re
import shlex
import shutil
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest

from proofs_check.registry import CLAIMS

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
PACKAGES = ["reference", "adversary", "proofs_check", "wearproof"]
PUBLIC = [*PACKAGES, "adversary.game", "adversary.necessity"]
BLOCK = re.compile(r"^```(python|console|text)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def compare(shown, printed):
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    same = doctest.OutputChecker().check_output(shown, printed, flags)
    assert same, f"The manual shows:\n{shown}\nThe product prints:\n{printed}"


@pytest.fixture
def follow(cli, capsys, tmp_path, monkeypatch):
    """Do what a page says. docs/contributing.md has the rule for each kind of block."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])

    def console(block):
        for entry in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
            command, _, shown = entry.partition("\n")
            program, *arguments = shlex.split(command, comments=True)
            assert program == "wearproof"
            result = cli(*arguments)
            assert result.status == 0, f"{command}: {result.err}"
            if shown:
                compare(shown, result.out)

    def page(text):
        names, printed = {"__name__": "manual"}, ""
        for language, block in BLOCK.findall(text):
            if language == "console":
                console(block)
            elif language == "text":
                compare(block, printed)
            elif file := re.match(r"# (\w+\.py)\n", block):
                Path(file[1]).write_text(block)
                importlib.invalidate_caches()
            else:
                exec(compile(block, "manual", "exec"), names)
                printed = capsys.readouterr().out

    yield page
    for file in tmp_path.glob("*.py"):
        sys.modules.pop(file.stem, None)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_examples_run_and_print_what_is_shown(follow, page):
    follow(page.read_text())


@pytest.mark.parametrize(
    "page",
    [
        "```python\nprint('a 12 b')\n```\n```text\na 13 ...\n```",
        "```python\nprint('a\\nb')\n```\n```text\na\n```",
        "```python\nprint('a\\nb')\n```\n```text\n...\nb\n...\na\n```",
        "```text\nprinted by nothing\n```",
        "```console\n$ wearproof run examples/instance.json\nResult robust earns 99 ...\n```",
    ],
)
def test_wrong_output_is_caught(follow, page):
    with pytest.raises(AssertionError, match="The manual shows"):
        follow(page)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths_lead_to_files(page):
    text = page.read_text()
    links = [page.parent / link for link in re.findall(r"\]\((?!https?:|#)([^)#]+)", text)]
    folders = "|".join([*PACKAGES, "tests", "examples", "benchmarks", "docs", r"\.ci"])
    paths = [ROOT / path for path in re.findall(rf"`((?:{folders})/[\w./-]*)`", text)]
    assert [path for path in links + paths if not path.exists()] == []


def test_the_findings_give_every_claim_its_expected_verdict():
    text = (DOCS / "findings.md").read_text()
    listed = re.findall(r"^\| `([\w-]+)` \| ([a-z]+) \| (\w+) \|", text, re.MULTILINE)
    assert sorted(listed) == sorted((c.id, c.expected, c.origin) for c in CLAIMS.values())


def test_the_map_of_the_paper_names_real_code():
    names = re.findall(r"`(reference\.[\w.]+)`", (DOCS / "paper-map.md").read_text())
    assert len(names) > 20
    for name in names:
        assert resolve_name(name)


def test_the_tree_has_every_folder():
    text = (DOCS / "contributing.md").read_text()
    folders = [file.parent for name in PACKAGES for file in (ROOT / name).glob("*/__init__.py")]
    assert [f for f in folders if f"`{f.relative_to(ROOT).as_posix()}/`" not in text] == []


def test_the_glossary_has_the_formulas_of_the_report():
    report = (ROOT / "wearproof/reports/templates/audit_words.html").read_text()
    code = re.findall(r"`([^`]+)`", (DOCS / "glossary.md").read_text())
    formulas = [each for each in code if "=" in each]
    assert len(formulas) > 5
    assert [formula for formula in formulas if formula not in report] == []


@pytest.mark.parametrize("module", PUBLIC)
def test_every_exported_name_is_explained_in_the_api_reference(module):
    assert f"::: {module}\n" in (DOCS / "api" / f"{module.split('.')[0]}.md").read_text()
    package = importlib.import_module(module)
    thin = [name for name in package.__all__ if len(docstring(package, name).split()) < 8]
    assert thin == []


def docstring(package, name):
    """What its author wrote: not a base class's, nor one that a dataclass makes up."""
    value = getattr(package, name)
    if inspect.isclass(value) or inspect.isfunction(value):
        text = value.__doc__ or ""
        return "" if text.startswith(f"{value.__name__}(") else text
    # A constant or an alias has the string beneath its assignment.
    sources = "".join(file.read_text() for file in Path(package.__file__).parent.glob("*.py"))
    found = re.search(rf'^{name}\b[^\n]*=.*\n(?:[ )].*\n)*"""([^"]+)', sources, re.MULTILINE)
    return found[1] if found else ""
