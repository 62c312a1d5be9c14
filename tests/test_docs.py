"""The manual: its commands run as written and print what it quotes, and its links lead somewhere."""

import os
import re
import shutil
import subprocess

import pytest

from harness import BUILD, ROOT, oledcheck

EXAMPLE = "rtl_models/examples/core"
INDEX = ROOT / "docs/README.md"
MANUAL = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "reports/README.md", *MANUAL]


def steps(name):
    """Each command, with the output quoted under it."""
    page = (ROOT / name).read_text(encoding="utf-8")
    script = "".join(re.findall(r"```console\n(.*?)```", page, re.DOTALL))
    return [step.split("\n", 1) for step in re.split(r"^\$ ", script, flags=re.MULTILINE)[1:]]


def assert_quotes(quoted, output):
    rest = output
    for piece in filter(None, map(str.strip, quoted.split("..."))):
        _, found, rest = rest.partition(piece)
        assert found, f"{piece}\nis not in its place in:\n{output}"


@pytest.mark.parametrize("page", ["README.md", "docs/guides/getting-started.md"])
def test_page_works_as_written(tmp_path, page):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copytree(ROOT / EXAMPLE, tmp_path / EXAMPLE)
    # GTKWave would wait for its user. This one checks that it is given a waveform and a view.
    viewer = tmp_path / "gtkwave"
    viewer.write_text('#!/bin/sh\nshift $(($# - 2))\ntest -s "$1" && test -s "$2"\n')
    viewer.chmod(0o755)
    environment = os.environ | {"PATH": f"{tmp_path}:{BUILD}:{os.environ['PATH']}", "DISPLAY": "unused"}
    folder = tmp_path
    for command, quoted in steps(page):
        if command.startswith("cd "):
            folder /= command.removeprefix("cd ")
            continue
        done = subprocess.run(
            ["sh", "-c", command], cwd=folder, env=environment, capture_output=True, text=True, check=False
        )
        assert done.returncode == ("FAIL:" in quoted), f"{command}\n{done.stdout}\n{done.stderr}"
        assert_quotes(quoted, done.stdout)
    assert list(folder.rglob("result.json"))


def test_the_finished_binding_shows_the_fault(tmp_path):
    (tmp_path / "wrap.vec").write_text("reset\ncmd 20 00 21 05 07\ndata 01 02 03 04\n")
    done = oledcheck("run", "wrap.vec", "--core", ROOT / EXAMPLE / "mini_oled.ini", cwd=tmp_path, status=1)
    assert "page 1, column 5" in done.stdout


def prose(page):
    """The page without its fenced and indented code."""
    text = re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)
    return re.sub(r"^ {4}.*", "", text, flags=re.MULTILINE)


def anchors(page):
    """The names that GitHub gives to the page's headings."""
    names = []
    for heading in re.findall(r"^#+ (.*)", prose(page), re.MULTILINE):
        names.append(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-"))
    return {f"{name}-{n}" if n else name for name in names for n in range(names.count(name))}


def links(page):
    return re.findall(r"]\(([^):]+)\)", re.sub(r"`[^`\n]*`", "", prose(page)))


def resolves(link, page):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def broken_links(page):
    return [link for link in links(page) if not resolves(link, page)]


def ragged_rows(page):
    ragged = []
    for table in re.findall(r"(?:^\|.*\n?)+", prose(page), re.MULTILINE):
        rows = table.splitlines()
        cells = [len(re.split(r"(?<!\\)\|", row.rstrip().removesuffix("|"))) for row in rows]
        ragged += [row for row, count in zip(rows, cells, strict=True) if count != cells[0]]
    return ragged


def relative(path):
    return str(path.relative_to(ROOT))


@pytest.mark.parametrize("page", PAGES, ids=relative)
def test_links_and_anchors_resolve(page):
    assert broken_links(page) == []


@pytest.mark.parametrize("page", PAGES, ids=relative)
def test_table_rows_have_as_many_cells_as_their_header(page):
    assert ragged_rows(page) == []


def test_broken_links_and_ragged_rows_are_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `[core]` section\n\n```\n# code\n```\n\n"
        "[a](#the-core-section) [`b`](page.md) [c](#code) [d](gone.md) [e](page.md#gone)\n\n"
        "| A | B |\n|---|---|\n| 1 \\| 2 | 3 |\n| 1 |\n| 1 | 2 | 3 |\n"
    )
    assert broken_links(page) == ["#code", "gone.md", "page.md#gone"]
    assert ragged_rows(page) == ["| 1 |", "| 1 | 2 | 3 |"]


def test_the_index_lists_every_page():
    listed = {INDEX.parent / link for link in links(INDEX)}
    assert [relative(page) for page in MANUAL if page not in {INDEX, *listed}] == []


def test_pages_named_in_code_and_messages_exist():
    folders = [".ci", "bench", "c_reference", "docs", "examples", "packaging", "rtl_models"]
    folders += ["scripts", "tb", "tests", "vectors"]
    files = [*ROOT.iterdir(), *(path for folder in folders for path in (ROOT / folder).rglob("*"))]
    named = {
        (relative(path), link.decode())
        for path in files
        if path.is_file() and "__pycache__" not in path.parts
        for link in re.findall(rb"\bdocs/[\w/-]+\.md(?:#[\w-]+)?", path.read_bytes())
    }
    assert named
    assert sorted(pair for pair in named if not resolves(pair[1], ROOT / "README.md")) == []


def test_the_page_of_commands_is_what_help_says():
    made = subprocess.run(
        [ROOT / "scripts/reference", "markdown"], capture_output=True, text=True, check=True
    )
    assert made.stdout == (ROOT / "docs/reference/commands.md").read_text(encoding="utf-8")
