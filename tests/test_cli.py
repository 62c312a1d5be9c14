"""What all commands share: help, version, suggestions and exit status."""

import re
import shlex

import pytest

from harness import ROOT, oledcheck, refusal

COMMANDS = re.findall(r"^COMMAND\((\w+)\)", (ROOT / "tb/cli/command_list.h").read_text(), re.MULTILINE)
every_command = pytest.mark.parametrize("command", COMMANDS)


def test_version():
    assert oledcheck("--version").stdout == "oledcheck 0.1.0\n"


def test_no_command_shows_the_help_as_an_error():
    done = oledcheck(status=2)
    assert (done.stdout, done.stderr) == ("", oledcheck("--help").stdout)


def test_unknown_command():
    assert refusal("teleport") == "oledcheck: unknown command 'teleport'; see 'oledcheck --help'\n"
    assert "did you mean '--version'?" in refusal("version")


def test_output_that_cannot_be_written_is_an_error():
    with open("/dev/full", "w") as full:
        assert "standard output: cannot write: No space left" in refusal("--version", stdout=full)


@every_command
def test_overview_lists_it(command):
    assert re.search(rf"^  {command} +\w", oledcheck("--help").stdout, re.MULTILINE)


@every_command
def test_help_has_three_spellings(command):
    text = oledcheck(command, "--help").stdout
    assert f"Usage: oledcheck {command} " in text
    assert oledcheck(command, "-h").stdout == oledcheck("help", command).stdout == text


@every_command
def test_examples_use_only_its_options(command):
    options, examples = oledcheck(command, "--help").stdout.split("\nOptions:\n")[1].split("\nExamples:\n")
    known = set(re.findall(r"^ +(-\w), ", options, re.MULTILINE))
    known |= set(re.findall(r"^ +(?:-\w, )?(--[\w-]+)", options, re.MULTILINE))
    lines = re.findall(rf"^  oledcheck {command}\b(.*)", examples, re.MULTILINE)
    assert lines
    for line in lines:
        assert {word.split("=")[0] for word in shlex.split(line) if word.startswith("-")} <= known


@every_command
def test_slips_get_a_suggestion(command):
    assert f"did you mean '{command}'?" in refusal(command + command[-1])
    assert refusal(command, "--hlep") == "oledcheck: unknown option '--hlep'; did you mean '--help'?\n"
