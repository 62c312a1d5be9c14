"""The verdicts of scripts/verify and scripts/test, with stand-ins for what they run."""

import shutil
import subprocess
from pathlib import Path

import pytest

from harness import ROOT


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)
    Path(path).chmod(0o755)


def run(script, *arguments):
    done = subprocess.run([script, *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return done.returncode, done.stdout.splitlines()[-1]


@pytest.fixture(autouse=True)
def _scripts_that_install_and_build_nothing():
    shutil.copytree(ROOT / "scripts", "scripts")
    write("scripts/packages.sh", "need_packages() { :; }")
    write("scripts/build.sh", "build() { :; }")


@pytest.mark.parametrize(
    ("statuses", "expected"),
    [
        ({"a": 0, "b": 0}, (0, "verify: PASS: a b (results in reports/)")),
        ({"a": 1, "b": 0}, (1, "verify: FAIL: a (results in reports/)")),
        ({"a": 139, "b": 0}, (2, "verify: could not run a")),
        ({}, (2, "verify: no core in rtl_models/")),
    ],
)
def test_verify_gives_the_worst_verdict(statuses, expected):
    write("build/oledcheck", '#!/bin/sh\nexit "$(cat "rtl_models/$3/$3.ini")"')
    for chip, status in statuses.items():
        write(f"rtl_models/{chip}/{chip}.ini", str(status))
    assert run("scripts/verify") == expected


@pytest.mark.parametrize(
    ("unit_program", "python_test", "expected"),
    [
        ("echo 1..1; echo ok 1", "pass", (0, "2 passed, 0 failed")),
        ("echo 1..2; echo not ok 1; echo ok 2; exit 1", "assert False", (1, "1 passed, 2 failed")),
        ("echo 1..2; echo ok 1; kill -KILL $$", "import os; os._exit(0)", (1, "1 passed, 2 failed")),
        ("echo 1..2; echo ok 1", "not Python at all", (1, "1 passed, 2 failed")),
    ],
)
def test_failures_crashes_and_early_exits_are_counted(unit_program, python_test, expected):
    write("tests/unit/test_one.c", "")
    write("build/tests/test_one", f"#!/bin/sh\n{unit_program}")
    write("tests/test_two.py", f"def test_two(): {python_test}")
    assert run("scripts/test", "-n0") == expected
