"""--coverage on run and check, and the lcov files."""

import re
import subprocess
from pathlib import Path

import pytest

from harness import ROOT, load_result, oledcheck


def holes_in(folder):
    (entry,) = load_result(folder)["coverage"]
    assert entry["bins"] - entry["hit"] == len(entry["holes"])
    return set(entry["holes"])


@pytest.fixture
def vector(tmp_path):
    path = tmp_path / "short.vec"
    path.write_text("reset\nstyle mode3\ncmd 81 FF 81 FF\ndata 55 AA\n")
    return path


@pytest.mark.parametrize("timing", ["min", "relaxed"])
def test_a_capture_names_its_holes(tmp_path, vector, timing):
    capture = tmp_path / "short.vcd"
    oledcheck("gen", vector, "--chip", "ssd1306", "--bus", "spi4", "--timing", timing, "-o", capture)
    shown = oledcheck("check", capture, "--chip", "ssd1306", "--coverage", "--out", tmp_path / "out").stdout
    holes = holes_in(tmp_path / "out")
    assert holes <= set(shown.split())
    assert {"field.81.contrast.min", "bus.spi4.mode0", "opcode.AF"} <= holes
    assert not {"field.81.contrast.max", "bus.spi4.mode3", "bus.i2c.data"} & holes
    assert ("timing.spi4.tcycle" in holes) == (timing == "relaxed")


def test_lines_are_summed_over_workers(tmp_path, vector):
    out = tmp_path / "out"
    shown = oledcheck("run", vector, "--chip", "ssd1306", "--coverage", "-j", 2, "--out", out).stdout
    counts = {}
    for record in (out / "lines.info").read_text().split("SF:")[1:]:
        source = Path(record.splitlines()[0])
        assert source.resolve().is_relative_to((ROOT / "rtl_models").resolve())
        text = source.read_text().splitlines()
        for line, count in re.findall(r"^DA:(\d+),(\d+)", record, re.MULTILINE):
            counts[source.name, line, text[int(line) - 1]] = int(count)
    assert max(counts.values()) >= len(load_result(out)["tests"])
    assert [count for (_, _, text), count in counts.items() if "offset <= argument_i" in text] == [0]
    assert f"lines: {sum(map(bool, counts.values()))} of {len(counts)} " in shown
    for name in ("lines", "toggles"):
        command = ["genhtml", "-q", "--branch-coverage", "-o", tmp_path / name, out / f"{name}.info"]
        subprocess.run(command, check=True)


def test_a_bit_is_one_toggle_point(vector):
    """Newer Verilators have a point for each direction."""
    Path("core.v").write_text(
        "module core(input sclk);\n"
        "  reg [2:0] count = 0;\n"
        "  reg rose = 0, still = 0;\n"
        "  always @(posedge sclk) begin count <= count + 1; rose <= rose | &count; end\n"
        "endmodule\n"
    )
    Path("core.ini").write_text(
        "[core]\nchip = ssd1306\nbus = spi4\ntop = core\nsources = core.v\n[ram]\ncell = {rose, still}\n"
    )
    shown = oledcheck("run", vector, "--core", "core.ini", "--coverage", status=None)
    assert "toggles: 5 of 6 bits" in shown.stdout
