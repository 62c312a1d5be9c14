"""The manual: its commands run as written and print what it quotes, and its links lead somewhere."""

import os
import re
import shutil
import subprocess

import pytest

from harness import BUILD, ROOT, oledcheck

EXAMPLE = "rtl_models/examples/core"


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


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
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


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    pages = sorted((ROOT / "docs").glob("*.md"))
    readme = ROOT / "README.md"
    for page in [readme, *pages]:
        for target in re.findall(r"]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
    assert [page.name for page in pages if f"(docs/{page.name})" not in readme.read_text("utf-8")] == []


def test_the_page_of_commands_is_what_help_says():
    made = subprocess.run(
        [ROOT / "scripts/reference", "markdown"], capture_output=True, text=True, check=True
    )
    assert made.stdout == (ROOT / "docs/commands.md").read_text(encoding="utf-8")
