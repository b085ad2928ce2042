"""The commands and code in the manual run, and print what the manual shows.

In a ``console`` block each ``$`` line must exit 0, and the lines under it must appear in its output
in order, with ``...`` as a wildcard. A page's ``python`` blocks run as one program. Both run in a
scratch folder that holds a copy of ``examples/``.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*.md")])


def page_id(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(block):
    for entry in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.M)[1:]:
        command, *shown = entry.splitlines()
        yield command, [line.strip() for line in shown if line.strip() not in ("", "...")]


def run(arguments, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        arguments,
        cwd=folder,
        env=os.environ | {"PATH": path, "PYTHONUNBUFFERED": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=600,
    )
    assert done.returncode == 0, f"{arguments[-1]}\n{done.stdout}"
    return done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "console") or blocks(p, "python")], ids=page_id
)
def test_the_page_runs(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for block in blocks(page, "console"):
        for command, shown in commands(block):
            output = run(["bash", "-c", command], tmp_path)
            printed = (line.strip() for line in output.splitlines())
            for line in shown:
                pattern = ".*".join(map(re.escape, line.split("...")))
                found = any(re.fullmatch(pattern, real) for real in printed)
                assert found, f"{command}\ndid not print\n{line}\nin\n{output}"
    if code := blocks(page, "python"):
        (tmp_path / "page.py").write_text("\n".join(code), "utf-8")
        run([sys.executable, "page.py"], tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links_lead_to_their_headings(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#([^)\s]+)", page.read_text("utf-8")):
        text = (page.parent / path if path else page).read_text("utf-8").lower()
        headings = (re.sub(r"[^\w -]", "", line) for line in re.findall(r"(?m)^#+ (.*)", text))
        assert anchor in [heading.replace(" ", "-") for heading in headings], path


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [p.name for p in ROOT.glob("docs/*.md") if f"(docs/{p.name})" not in readme] == []


@pytest.mark.parametrize("folder", ["paper", "components"])
def test_the_map_of_the_statements_is_true(folder):
    """Each row's module has the row's checkers and claims, and no checker is left out."""
    page = (ROOT / f"docs/{folder}.md").read_text("utf-8")
    rows = re.findall(
        rf"^\|.*?\| \[.*?\]\(\.\./(refmsr/{folder}/\S+)\) \|(.*?)\|(.*?)\|", page, re.M
    )
    mapped = set()
    for module, checkers, claims in rows:
        source = (ROOT / module).read_text("utf-8")
        assert all(f'"{claim}"' in source for claim in re.findall(r"`(\w+)`", claims)), module
        mapped |= {(ROOT / module, name) for name in re.findall(r"`(\w+)`", checkers)}
    assert mapped == {
        (path, name)
        for path in (ROOT / "refmsr" / folder).rglob("*.py")
        for name in re.findall(r"^def (check\w*)", path.read_text("utf-8"), re.M)
    }
