"""Tools that never end, FST files that are cut, and headers with very many names."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from harness import PROGRAM, ROOT, load_result, oledcheck, refusal

CHIP = ["--chip", "ssd1306", "--out", "out"]
CORE = ROOT / "rtl_models" / "ssd1306" / "ssd1306.ini"
SET_UP = "reset\ncmd AE 8D 14 20 00 A1 C8 81 7F AF\ndata 01 02 03 04\n"
PATIENCE = 120


def traffic():
    Path("in.vec").write_text(SET_UP)
    oledcheck("gen", "in.vec", "--chip", "ssd1306", "--bus", "spi4", "-o", "in.vcd")
    return Path("in.vcd").read_text()


def fst(*flags):
    traffic()
    subprocess.run(["vcd2fst", *flags, "in.vcd", "in.fst"], check=True, capture_output=True)
    return Path("in.fst").read_bytes()


def with_mock(name, script, seconds="1"):
    Path("bin").mkdir(exist_ok=True)
    Path("bin", name).write_text(f"#!/bin/sh\n{script}\n")
    Path("bin", name).chmod(0o755)
    path = f"{Path('bin').absolute()}:{os.environ['PATH']}"
    return os.environ | {"PATH": path, "OLEDCHECK_TOOL_TIMEOUT": seconds}


def with_endless(name, seconds="1"):
    """The tool starts a process of its own, which must go with it."""
    return with_mock(name, f"sleep 600 &\necho $! >>'{Path('pids').absolute()}'\nwait", seconds)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_gone(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True


def assert_nothing_runs_on():
    pids = Path("pids").read_text().split()
    assert pids
    wait_until(lambda: all(map(has_gone, pids)))


def test_a_silent_converter_is_stopped():
    fst()
    message = refusal("check", "in.fst", *CHIP, env=with_endless("fst2vcd"), timeout=PATIENCE)
    assert "in.fst" in message
    assert "fst2vcd wrote nothing for 1 s" in message
    assert_nothing_runs_on()


def test_a_converter_that_keeps_writing_may_pass_its_limit():
    fst()
    slow = "cat in.vcd; for i in 1 2 3 4 5 6; do echo; sleep 0.5; done"
    env = with_mock("fst2vcd", f"if [ -e ran ]; then cat in.vcd; else touch ran; {slow}; fi", "2")
    oledcheck("check", "in.fst", *CHIP, env=env, status=None)
    assert load_result("out")["bytes"] == {"command": 10, "data": 4}


@pytest.mark.parametrize(
    ("tool", "job"), [("verilator", ["build", CORE]), ("yosys", ["mutate", "--core", CORE])]
)
def test_a_build_tool_that_never_ends_is_stopped(tool, job):
    if tool == "yosys":
        oledcheck("build", CORE)
    env = with_endless(tool) | ({"OLEDCHECK_CACHE": "cache"} if tool == "verilator" else {})
    assert f"{tool} did not finish in 1 s" in refusal(*job, env=env, timeout=PATIENCE)
    assert_nothing_runs_on()


def test_a_compiler_that_never_ends_is_stopped():
    Path("cache").mkdir()
    env = with_endless("endless-cxx", "5") | {"OLEDCHECK_CACHE": "cache", "CXX": "endless-cxx"}
    assert "did not finish in 5 s" in refusal("build", CORE, env=env, timeout=PATIENCE)
    assert_nothing_runs_on()


def test_a_waveform_stays_a_vcd_if_its_packer_never_ends():
    traffic()
    done = oledcheck("check", "in.vcd", *CHIP, "--waves", env=with_endless("vcd2fst"), status=None)
    assert "vcd2fst did not finish in 1 s" in done.stderr
    assert Path("out/wave.vcd").exists()
    assert_nothing_runs_on()


def test_an_interrupt_reaches_the_tool():
    fst()
    with subprocess.Popen([PROGRAM, "check", "in.fst", *CHIP], env=with_endless("fst2vcd", "600")) as job:
        wait_until(lambda: Path("pids").exists() and Path("pids").read_text())
        job.terminate()
        assert job.wait(PATIENCE) == -signal.SIGTERM
    assert_nothing_runs_on()


def test_a_bad_limit_is_refused():
    fst()
    assert "whole seconds" in refusal("check", "in.fst", *CHIP, env=with_endless("fst2vcd", "soon"))


@pytest.mark.parametrize("flags", [[], ["--compress"]])
def test_a_cut_fst_is_refused_before_its_converter_starts(flags):
    whole = fst(*flags)
    env = with_mock("fst2vcd", "touch started")
    for size in {*range(9, len(whole), 23), min(330, len(whole) - 2), len(whole) - 1}:
        Path("cut.fst").write_bytes(whole[:size])
        assert "cut.fst: the FST is cut short" in refusal("check", "cut.fst", *CHIP, env=env)
    assert not Path("started").exists()


def crowded(names):
    """Traffic beside 300,000 idle signals, of which a search of all for each would take minutes."""
    leaves = (name.format(i) for i in range(300000 // len(names)) for name in names)
    idle = "".join(f"$var wire 1 ~{i} {leaf} $end\n" for i, leaf in enumerate(leaves))
    Path("crowd.vcd").write_text(traffic().replace("$upscope", idle + "$upscope", 1))
    return "crowd.vcd"


@pytest.mark.parametrize("names", [["net{}"], ["rst"], ["u{}x_cs", "u{}x_sck"]])
@pytest.mark.parametrize("pins", [[], ["--pin", "sclk=sclk", "--pin", "sdin=sdin"]])
def test_the_bus_is_found_among_very_many_signals(names, pins):
    oledcheck("check", crowded(names), *CHIP, *pins, status=None, timeout=PATIENCE)
    assert load_result("out")["bytes"] == {"command": 10, "data": 4}


def test_a_crowded_fst_with_no_bus_is_answered_from_its_header():
    fst()
    header = "".join(f"$var wire 256 n{i} net{i} $end\n" for i in range(1000)) + "$enddefinitions $end\n"
    Path("header.vcd").write_text(header + "#0\n" * 2000000 + "values that must not be read\n")
    env = with_mock("fst2vcd", "cat header.vcd", "60")
    assert "Give the pins" in refusal("check", "in.fst", *CHIP, env=env)


def test_a_near_name_is_offered_among_very_many():
    message = refusal("check", crowded(["net{}"]), *CHIP, "--pin", "sclk=slck", timeout=PATIENCE)
    assert "did you mean 'sclk'" in message
