"""The program at a terminal: colour, progress, Ctrl-C, and disks that will not take its files."""

import contextlib
import os
import pty
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

from harness import PROGRAM, oledcheck, refusal

SPI = ["--chip", "ssd1306", "--bus", "spi4"]


@pytest.fixture
def capture():
    Path("a.vec").write_text("reset\ndata 00..FF\n")
    oledcheck("gen", "a.vec", *SPI, "--set", "tDSW=10ns", "-o", "a.vcd")
    return "a.vcd"


def at_terminal(*arguments, **variables):
    ours, theirs = pty.openpty()
    environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    environment |= {"TERM": "xterm"} | variables
    output = b""
    with subprocess.Popen([PROGRAM, *arguments], stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        with contextlib.suppress(OSError):  # Linux ends a terminal's output with EIO
            while block := os.read(ours, 65536):
                output += block
    os.close(ours)
    return output.decode()


def test_colour_only_at_a_terminal(capture):
    arguments = ["check", capture, "--chip", "ssd1306"]
    assert "\033[0m" in at_terminal(*arguments)
    assert "\033[0m" not in at_terminal(*arguments, NO_COLOR="1")
    assert "\033" not in oledcheck(*arguments, status=1).stdout


def test_ctrl_c_leaves_no_result_and_no_workers():
    arguments = [PROGRAM, "run", "--chip", "ssd1306", "--out", "out"]
    # A shell's background job inherits an ignored SIGINT, which the program would respect.
    command = ["env", "--default-signal=INT", *arguments]
    with subprocess.Popen(command, start_new_session=True, stdout=subprocess.DEVNULL) as running:
        while len(list(Path("out").glob("*/result.json"))) < 2:
            assert running.poll() is None
            time.sleep(0.02)
        os.killpg(running.pid, signal.SIGINT)
        assert running.wait() == -signal.SIGINT
    while subprocess.run(["pgrep", "-r", "R,S,D", "-s", str(running.pid)], check=False).returncode == 0:
        time.sleep(0.02)
    assert not Path("out/result.json").exists()

    # The next run into that folder leaves none of those tests looking like its own.
    Path("out/mine.txt").write_text("kept")
    Path("a.vec").write_text("data 01\n")
    oledcheck("run", "a.vec", *SPI, "--out", "out")
    assert list(Path("out").glob("*/result.json")) == []
    assert Path("out/mine.txt").read_text() == "kept"


@pytest.mark.parametrize("command", ["check", "run"])
def test_a_full_disk_is_status_2(capture, command):
    oledcheck("run", "a.vec", *SPI, "--out", "out")

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (512, 512))

    source = capture if command == "check" else "a.vec"
    assert "out/" in refusal(command, source, *SPI, "--out", "out", preexec_fn=fill_disk)
    assert not Path("out/result.json").exists()


@pytest.mark.parametrize("command", [["check", "a.vcd"], ["run", "a.vec"], ["margins"]])
def test_a_folder_that_cannot_be_made_is_status_2(capture, command):
    assert "a.vec" in refusal(*command, *SPI, "--out", "a.vec/out")
