"""`oledcheck wave`, with a script in GTKWave's place that prints where and how it was started."""

import json
from pathlib import Path

import pytest

from harness import oledcheck, refusal

KINDS = ["ram_writes", "reads", "acks", "display_clocks", "pixels", "registers", "expectations"]


@pytest.fixture
def desktop(tmp_path):
    viewer = tmp_path / "bin" / "gtkwave"
    viewer.parent.mkdir()
    viewer.write_text('#!/bin/sh\npwd -P\necho "$@"\nexit "${VIEWER_STATUS:-0}"\n')
    viewer.chmod(0o755)
    return {"PATH": str(viewer.parent), "DISPLAY": "unused"}


def add_waveform(folder, dump="wave.fst"):
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name in (dump, "wave.gtkw"):
        Path(folder, name).touch()


def add_result(folder, **statuses):
    blank = dict.fromkeys(["chip", "bus", "timing", "feature", "reason"]) | {"cycles": 0, "bytes": 0}
    error = {"rule": "ram", "severity": "error", "time_ps": 0, "from_ps": 0, "cycle": 0, "count": 1}
    error |= {"message": "", "waived": False, "details": []}
    findings = [error | {"test": name} for name, status in statuses.items() if status == "fail"]
    result = {
        "format": 1,
        "verdict": "fail" if findings else "pass",
        "bytes": {"command": 0, "data": 0},
        "cycles": 0,
        "compared": dict.fromkeys(KINDS, 0),
        "timing": [],
        "findings": findings,
        "tests": [blank | {"name": name, "status": status} for name, status in statuses.items()],
    }
    Path(folder).mkdir(exist_ok=True)
    Path(folder, "result.json").write_text(json.dumps(result))


@pytest.mark.parametrize("dump", ["wave.fst", "wave.vcd"])
def test_opens_the_dump_with_its_view(desktop, dump):
    add_waveform("my $run", dump)
    folder, arguments = oledcheck("wave", "my $run", env=desktop).stdout.splitlines()
    assert Path(folder).samefile("my $run")
    assert arguments.endswith(f"{dump} wave.gtkw")


def test_opens_the_first_failed_test(desktop):
    add_result("out", t1="pass", t2="fail", t3="fail")
    for name in ("t1", "t2", "t3"):
        add_waveform(f"out/{name}")
    assert Path(oledcheck("wave", "out", env=desktop).stdout.splitlines()[0]).samefile("out/t2")


def test_says_why_there_is_nothing_to_open(desktop):
    assert "out: no such folder" in refusal("wave", "out", env=desktop)
    add_result("out", t1="pass")
    assert "--waves" in refusal("wave", "out", env=desktop)
    Path("out/result.json").write_text("{")
    assert "not valid JSON" in refusal("wave", "out", env=desktop)


def test_says_why_gtkwave_cannot_open(desktop):
    add_waveform("out")
    assert "no display" in refusal("wave", "out", env=desktop | {"DISPLAY": ""})
    assert "apt install gtkwave" in refusal("wave", "out", env=desktop | {"PATH": "/nonexistent"})
    assert "status 1" in refusal("wave", "out", env=desktop | {"VIEWER_STATUS": "1"})
