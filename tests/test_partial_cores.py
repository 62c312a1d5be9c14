"""The suite on a RAM-only core: what it sets aside, the conformance table, shrinking and waivers."""

import re
from pathlib import Path

import pytest

from harness import load_result, oledcheck
from partial_core import (
    COMMAND_REWINDS,
    LOADS_END_COLUMN,
    PAGE_LACKS_RESET,
    assert_reruns_alike,
    core,
)


def run_suite(options, status=0):
    done = oledcheck("run", *options, "--timing", "min", status=status)
    return done.stdout, load_result("my out")


def run_vector(text, options, status):
    Path("mine.vec").write_text(text)
    return oledcheck("run", "mine.vec", *options, status=status).stdout, load_result("my out")


def features(result, status):
    return {row["feature"] for row in result["conformance"] if row["status"] == status}


def outcome(result, vector):
    [test] = [test for test in result["tests"] if test["name"] == f"spi4-min-{vector}"]
    return test["status"], test["reason"]


def test_what_a_ram_probe_cannot_show_is_no_pass():
    output, result = run_suite(core())
    assert features(result, "not-observable") == {"COM pins", "display clock", "display modes", "row mapping"}
    assert features(result, "not-claimed") == {"scroll area", "scroll intervals", "scrolling"}
    assert outcome(result, "contrast") == ("not-observable", "needs contrast in [registers]")
    assert outcome(result, "driver-adafruit") == ("pass", None)
    assert max(test["cycles"] for test in result["tests"]) < 12_500_000 / 10  # tAF is not waited for
    assert re.search(r"display modes +not observable .* needs \[scan\] or \[picture\]", output)


@pytest.mark.parametrize(
    ("commands", "tested"),
    [
        ("E3", {"data writes", "bus styles", "bus faults", "reset"}),
        ("20-22", {"horizontal addressing", "vertical addressing", "address window", "bus styles", "reset"}),
        ("00-1F B0-B7", {"page addressing", "bus styles", "bus faults", "reset"}),
        ("A6 A7", {"commands between data"}),
    ],
)
def test_small_claims_still_get_tests(commands, tested):
    assert tested <= features(run_suite(core(commands=commands))[1], "pass")


def test_arguments_are_not_opcodes():
    _, result = run_suite(core(commands="20 21"))
    assert outcome(result, "window-columns") == ("pass", None)  # 20 00 21 05 07
    assert outcome(result, "window-pages") == ("not-claimed", "sends 22")


def test_a_named_vector_runs_whatever_it_sends():
    output, result = run_vector("cmd B2 21 B3 B4\ndata 01\n", core(commands="21"), status=None)
    assert "mine.vec sends B2, which" in output
    assert result["bytes"] == {"command": 4, "data": 1}


def test_one_cause_is_shown_once_with_its_few_bytes():
    output, result = run_suite(core(LOADS_END_COLUMN), status=1)
    errors = [found for found in result["findings"] if found["severity"] == "error"]
    assert len(errors) > 5
    assert {found["shrunk"] for found in errors} == {"reset\ncmd 20 00 21 00 01\ndata 01\n"}
    assert output.count("error[ram]") == 1
    assert len(list(Path("my out").glob("*/shrunk.vec"))) == len(errors)
    assert len(list(Path("my out").glob("*/wave.gtkw"))) == 1
    assert "address window" in features(result, "fail")
    assert "page addressing" in features(result, "pass")
    assert "min timing" not in output
    assert "lacks a reset" not in output
    assert_reruns_alike(errors[-1])


def test_a_command_between_data_is_found():
    _, result = run_suite(core(COMMAND_REWINDS, commands="A6 A7"), status=1)
    assert features(result, "fail") == {"commands between data"}
    assert result["findings"][0]["shrunk"] == "reset\ndata 01\ncmd A6\ndata 02\n"


def test_a_register_without_reset_is_named_as_the_cause():
    assert "some register lacks a reset" in run_suite(core(PAGE_LACKS_RESET, commands="E3"), status=1)[0]


def test_a_slow_core_fails_only_at_min_timing():
    output, result = run_vector("data 00..FF\n", core(clock="25MHz"), status=1)
    assert "only at min timing" in output
    assert_reruns_alike(result["findings"][0])


def test_a_waived_divergence_lets_the_test_go_on():
    options = [*core(LOADS_END_COLUMN), "--waive", "ram", "--waive", "tDSW"]
    output, result = run_vector("cmd 20 00 21 05 07\ndata 11*20\n", options, status=0)
    assert result["bytes"]["data"] == 20
    assert result["waivers"] == [{"rule": "ram", "findings": 1}, {"rule": "tDSW", "findings": 0}]
    assert "waived: ram (1 finding), tDSW (matched nothing)" in output


def test_a_core_fixed_in_horizontal_mode_gets_the_window_tests():
    _, result = run_suite(core(commands="21 22", extra="    Mode=0\nassume = 20 00"))
    assert outcome(result, "window-wrap") == ("pass", None)
    assert outcome(result, "vertical-window") == ("not-claimed", "sends 20")
    assert outcome(result, "page-wrap-from-reset") == ("not-claimed", "needs the datasheet's reset state")


def test_absent_pins():
    options = core()
    with Path(options[1]).open("a") as binding:
        binding.write("[ports]\ncs_n = 0\n")
    _, result = run_suite(options)
    assert outcome(result, "data-other-device") == ("not-observable", "needs CS#")
    assert outcome(result, "data-cs-held") == ("pass", None)
