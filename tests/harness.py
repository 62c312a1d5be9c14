"""Runs build/oledcheck and reads what it writes."""

import configparser
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).absolute().parent.parent
BUILD = ROOT / "build"
PROGRAM = BUILD / "oledcheck"


def oledcheck(*arguments, status=0, **options):
    """Runs the program and asserts its exit status (None: any). Options go to subprocess.run."""
    defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "timeout": 900}
    done = subprocess.run([PROGRAM, *map(str, arguments)], check=False, **(defaults | options))
    assert status in (None, done.returncode), f"status {done.returncode}\n{done.stdout}\n{done.stderr}"
    return done


def refusal(*arguments, **options):
    """The message with which the program refuses a job."""
    message = oledcheck(*arguments, status=2, **options).stderr
    assert "oledcheck: " in message
    return message


def load_result(folder):
    return json.loads((Path(folder) / "result.json").read_text(encoding="utf-8"))


def parse_binding(text):
    binding = configparser.ConfigParser(inline_comment_prefixes=";", interpolation=None)
    binding.optionxform = str
    binding.read_string(text)
    return {name: dict(binding[name]) for name in binding.sections()}


def real_captures():
    """The real captures beside the checkout. Without them the test skips, unless they are required."""
    folder = ROOT.parent / "shared" / "captures"
    if not folder.is_dir():
        stop = pytest.fail if os.environ.get("OLEDCHECK_REQUIRE_CAPTURES") else pytest.skip
        stop(f"no real captures in {folder}")
    return folder
