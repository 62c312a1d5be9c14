"""Random programs pass on the bundled cores, repeat exactly, keep to the claims and catch faults."""

import re
import shlex
from pathlib import Path

import pytest

from harness import ROOT, load_result, oledcheck, refusal
from partial_core import (
    COMMAND_REWINDS,
    DESIGNS,
    LOADS_END_COLUMN,
    assert_reruns_alike,
    core,
)

BUS_COUNTS = {"ssd1306": 5, "ssd1309": 5, "ssd0300": 4, "ssd1331": 7, "sh1106": 5, "ssd1315": 5}


def run(*options, status=0):
    oledcheck("run", *options, "--out", "out", status=status)
    return load_result("out")


def sizes(result):
    return {test["name"]: (test["bytes"], test["cycles"]) for test in result["tests"]}


def programs(*options):
    """The text of each program, which --waves keeps."""
    run(*options, "--waves")
    return [path.read_text() for path in sorted(Path("out").glob("*/program.vec"))]


@pytest.mark.parametrize("chip", BUS_COUNTS)
@pytest.mark.parametrize("mode", [[], ["--inject"]], ids=["legal", "inject"])
def test_the_bundled_cores_pass(chip, mode):
    result = run("--chip", chip, "--random", 28, *mode)
    assert [test["status"] for test in result["tests"]] == ["pass"] * 28
    assert len({test["bus"] for test in result["tests"]}) == BUS_COUNTS[chip]
    assert {test["timing"] for test in result["tests"]} == {"random"}
    assert result["findings"] == []
    compared = result["compared"]
    assert min(compared["ram_writes"], compared["reads"], compared["display_clocks"]) > 0
    assert (compared["expectations"] > 0) == bool(mode)
    assert [path for path in Path("out").iterdir() if path.is_dir()] == []


def test_a_program_depends_only_on_seed_and_number():
    whole = run("--chip", "ssd1306", "--random", 40, "--seed", 5, "-j", 1)
    assert run("--chip", "ssd1306", "--random", 40, "--seed", 5, "-j", 3) == whole
    assert sizes(run("--chip", "ssd1306", "--random", 7, "--seed", 5)).items() <= sizes(whole).items()
    assert not sizes(run("--chip", "ssd1306", "--random", 7, "--seed", 6)).items() & sizes(whole).items()


def test_named_vectors_run_beside_the_programs():
    vector = ROOT / "vectors" / "page-mode" / "nop.vec"
    result = run(vector, "--chip", "ssd1306", "--bus", "8080", "--random", 1, "--timing", "min")
    assert set(sizes(result)) == {"8080-min-nop", "8080-min-program-0"}


def test_programs_keep_to_the_claims_and_pins():
    options = core(commands="00-1F B0-B7")[:2]
    text = "".join(programs(*options, "--random", 3))
    opcodes = {int(byte, 16) for line in re.findall("^cmd (.*)", text, re.M) for byte in line.split()}
    assert {0x00, 0x17, 0xB0, 0xB7} <= opcodes <= {*range(0x18), *range(0xB0, 0xB8)}
    assert not re.search("^(read|status|wait .* frames)", text, re.M)


@pytest.mark.parametrize("binding", ["ram_only.ini", "clone/windowed.ini"])
@pytest.mark.parametrize("mode", [[], ["--inject"]], ids=["legal", "inject"])
def test_a_sound_partial_core_passes(binding, mode):
    assert run("--core", DESIGNS / binding, "--random", 12, *mode)["compared"]["ram_writes"] > 100


@pytest.mark.parametrize("fault", [LOADS_END_COLUMN, COMMAND_REWINDS])
def test_a_faulty_partial_core_is_caught_and_both_reruns_fail(fault):
    result = run(*core(fault)[:2], "--random", 8, status=1)
    errors = [found for found in result["findings"] if found["severity"] == "error"]
    found = min(errors, key=lambda found: len(found["shrunk"]))
    assert found["rule"] == "ram"
    assert len(found["shrunk"].splitlines()) <= 6
    failed = {test["name"] for test in result["tests"] if test["status"] == "fail"}
    assert {path.parent.name for path in Path("out").glob("*/program.vec")} == failed
    assert_reruns_alike(found)
    [command] = [line for line in found["details"] if line.startswith("the whole program: ")]
    oledcheck(*shlex.split(command)[4:], status=1)
    again = load_result("reports/program")["findings"][0]
    assert (again["message"], again["time_ps"]) == (found["message"], found["time_ps"])


@pytest.mark.parametrize(
    ("options", "complaint"),
    [(["--inject"], "needs --random"), (["--random", "0"], "--random"), (["--random", "100001"], "--random")],
)
def test_bad_options_are_refused(options, complaint):
    assert complaint in refusal("run", "--chip", "ssd1306", *options)
